// Reads the code in a page of the manual, so that it can be run.
const FENCED = /^ *```(\w+).*\n([^]*?)^ *```/gm;
const IMPORTS = /\b(from |import\()["']swipt-d2d["'/]/;
const REQUIRES = /\brequire\(["']swipt-d2d["'/]/;
/** A first line such as `# job.py`, or `# job.py, run with: python job.py`. */
const FILE_NAME = /^(?:#|\/\/) ([\w-]+\.\w+)(?:, run with: (.+))?\n/;

export function fencedBlocks(markdown) {
  return [...markdown.replaceAll("\r\n", "\n").matchAll(FENCED)].map(({ 1: language, 2: code, index, input }) => ({
    line: input.slice(0, index).split("\n").length,
    language,
    code,
    file: code.match(FILE_NAME)?.[1],
  }));
}

/** The JavaScript and TypeScript blocks that load the package, each with a fitting extension. */
export function codeBlocks(markdown) {
  return fencedBlocks(markdown)
    .filter(({ language, code }) => /^(js|ts)$/.test(language) && (IMPORTS.test(code) || REQUIRES.test(code)))
    .map(({ line, language, code }) => ({ line, extension: `${IMPORTS.test(code) ? "m" : "c"}${language}`, code }));
}

const wordsOf = (command) => [...command.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);

/** What a reader does, in order: saves `{ file, code }`, or types `{ words }`. */
export function readerSteps(markdown) {
  return fencedBlocks(markdown).flatMap(({ language, code, file }) => {
    const lines = language === "sh" ? code.split("\n") : [code.match(FILE_NAME)?.[2] ?? ""];
    const commands = lines.map((line) => wordsOf(line.replace(/(^| )#.*/, ""))).filter((words) => words.length > 0);
    return [...(file ? [{ file, code }] : []), ...commands.map((words) => ({ words }))];
  });
}
