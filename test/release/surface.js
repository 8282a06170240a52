import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";

/** Each file that the package's "exports" name, under its entry and conditions, such as "./node require types". */
function targetsOf(exports, conditions = []) {
  if (typeof exports === "string") return [[conditions.join(" "), exports]];
  return Object.entries(exports).flatMap(([key, inner]) => targetsOf(inner, [...conditions, key]));
}

/** For each declaration file, the names that it exports, each with its fields or its choices of text. */
function declarationsOf(paths) {
  const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.es5.d.ts"], types: [], strict: true };
  const program = ts.createProgram(paths, options);
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations }) => !declarations?.[0]?.getSourceFile().fileName.includes("/typescript/lib/");
  const membersOf = (symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (!(target.flags & ts.SymbolFlags.Type)) return [];
    const type = checker.getDeclaredTypeOfSymbol(target);
    const members = (type.isUnion() ? type.types : [type]).flatMap((part) =>
      part.isStringLiteral()
        ? [part.value]
        : checker
            .getPropertiesOfType(part)
            .filter(isOurs)
            .map(({ name }) => name),
    );
    return [...new Set(members)];
  };
  return paths.map((path) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
    return Object.fromEntries(symbols.map((symbol) => [symbol.name, membersOf(symbol)]));
  });
}

function commandsOf(bin) {
  const help = (...args) => execFileSync(process.execPath, [bin, ...args, "--help"], { encoding: "utf8" });
  const flagsIn = (text) => [...text.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);
  const top = help();
  const names = [...top.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(([, name]) => name);
  return Object.fromEntries([["swipt-d2d", flagsIn(top)], ...names.map((name) => [name, flagsIn(help(name))])]);
}

/** The names that the package built in `root` offers to programs: its exports, its types, and its commands' flags. */
export async function surfaceOf(root) {
  const { exports, bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const targets = targetsOf(exports).map(([name, path]) => [name, join(root, path)]);
  const values = {};
  for (const [name, path] of targets.filter(([, path]) => /\.c?js$/.test(path))) {
    const module = path.endsWith(".cjs") ? createRequire(import.meta.url)(path) : await import(pathToFileURL(path));
    values[name] = Object.keys(module);
  }
  const typed = targets.filter(([, path]) => path.endsWith(".d.ts"));
  const declarations = declarationsOf(typed.map(([, path]) => path));
  return {
    entries: Object.keys(exports),
    values,
    types: Object.fromEntries(typed.map(([name], k) => [name, declarations[k]])),
    commands: commandsOf(join(root, bin["swipt-d2d"])),
  };
}
