// Bundles the playground in memory and serves it on loopback. PORT chooses the port; by default any free one.
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";

/** The page may load its own script and style, and start the solver's worker. It can reach nothing else. */
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; style-src 'self'; img-src data:";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

function fail(message) {
  console.error(`playground: ${message}`);
  process.exit(2);
}

const port = process.env.PORT || "0";
if (!/^\d+$/.test(port) || Number(port) > 65535)
  fail(`PORT: expected a number up to 65535, got ${JSON.stringify(port)}`);

const bundle = await build({ entryPoints: [beside("main.ts")], bundle: true, format: "esm", write: false });
const files = new Map([
  ["/", { type: "text/html", body: readFileSync(beside("index.html")) }],
  ["/style.css", { type: "text/css", body: readFileSync(beside("style.css")) }],
  ["/main.js", { type: "text/javascript", body: bundle.outputFiles[0].contents }],
]);

const server = createServer((request, response) => {
  const file = files.get(request.url.split("?")[0]);
  if (!file) return response.writeHead(404).end("Not found\n");
  response.writeHead(200, { "content-type": `${file.type}; charset=utf-8`, "content-security-policy": POLICY });
  response.end(file.body);
});
server.on("error", (error) => fail(`cannot listen on port ${port} (${error.code}); choose another with PORT`));
server.listen(Number(port), "127.0.0.1", () => {
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/ (Ctrl-C stops it)`);
});
