import { isatty } from "node:tty";
import type { Command } from "commander";
import { serve } from "../../bridge/serve.js";
import { InputError } from "../../problem/errors.js";

export function define(command: Command): void {
  command.description("answer the Python or MATLAB client, which starts this by itself").action(() => {
    if (isatty(0)) throw new InputError("serve", "is for the Python and MATLAB clients; to solve a file, use solve");
    return serve();
  });
}
