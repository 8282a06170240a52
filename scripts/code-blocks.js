const FENCED = /^ *```(js|ts|javascript|typescript)\b.*\n([^]*?)^ *```/gm;
const IMPORTS = /\b(from |import\()["']swipt-d2d["'/]/;
const REQUIRES = /\brequire\(["']swipt-d2d["'/]/;

/** The JavaScript and TypeScript blocks of a Markdown text that load the package, each with a fitting extension. */
export function codeBlocks(markdown) {
  return [...markdown.replaceAll("\r\n", "\n").matchAll(FENCED)]
    .filter(([, , code]) => IMPORTS.test(code) || REQUIRES.test(code))
    .map(({ 1: language, 2: code, index, input }) => ({
      line: input.slice(0, index).split("\n").length,
      extension: `${IMPORTS.test(code) ? "m" : "c"}${language[0]}s`,
      code,
    }));
}
