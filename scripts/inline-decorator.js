// AssemblyScript allows `@inline` on a function and TypeScript does not, so Prettier and ESLint see it as a comment.
import { printers as estreePrinters } from "prettier/plugins/estree";
import { parsers as typescriptParsers } from "prettier/plugins/typescript";

export const hideInline = (source) => source.replace(/^@inline$/gm, "//@inline");

export const parsers = {
  assemblyscript: { ...typescriptParsers.typescript, astFormat: "assemblyscript", preprocess: hideInline },
};

export const printers = {
  assemblyscript: {
    ...estreePrinters.estree,
    printComment: (path, options) =>
      path.node.value === "@inline" ? "@inline" : estreePrinters.estree.printComment(path, options),
  },
};
