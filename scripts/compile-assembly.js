import asc from "assemblyscript/cli/asc";

// `mul(mul(x, y), z)` counts as inlining a function into itself. The optimiser inlines the call afterwards.
const NESTED_INLINE = /WARNING AS217/;

/** Runs the AssemblyScript compiler, and fails on any error or other warning. */
export async function compileAssembly(args) {
  await asc.ready;
  const messages = [];
  const stderr = { write: (text) => NESTED_INLINE.test(text) || messages.push(text) };
  asc.main(args, { stdout: process.stdout, stderr }, (error) => {
    const report = messages.join("").trim();
    if (error || report) throw new Error(report || error.message);
    return 0;
  });
}
