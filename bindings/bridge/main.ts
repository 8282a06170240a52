// dist/bridge.cjs: the `serve` command as one file that needs no node_modules, for the Python wheel to carry.
import { serve } from "./serve.js";

void serve();
