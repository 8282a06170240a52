import { serve } from "./serve.js";

const respond = serve((reply) => postMessage(reply));
addEventListener("message", ({ data }) => respond(data));
