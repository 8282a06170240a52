// Bundles the playground in memory and serves it on loopback. PORT chooses the port; by default any free one.
import { createServer } from "node:http";
import { buildSite } from "./site.js";

function fail(message) {
  console.error(`playground: ${message}`);
  process.exit(2);
}

const port = process.env.PORT || "0";
if (!/^\d+$/.test(port) || Number(port) > 65535)
  fail(`PORT: expected a number up to 65535, got ${JSON.stringify(port)}`);

const files = await buildSite();
const server = createServer((request, response) => {
  const file = files.get(request.url.split("?")[0].slice(1) || "index.html");
  if (!file) return response.writeHead(404).end("Not found\n");
  response.writeHead(200, { "content-type": `${file.type}; charset=utf-8` });
  response.end(file.body);
});
server.on("error", (error) => fail(`cannot listen on port ${port} (${error.code}); choose another with PORT`));
server.listen(Number(port), "127.0.0.1", () => {
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/ (Ctrl-C stops it)`);
});
