import { serveParent } from "./node-thread.js";
import { setUpSolver } from "./serve.js";

serveParent(setUpSolver);
