import { serveTasks } from "./messages.js";
import { setUpSolver } from "./serve.js";

serveTasks(
  {
    send: (reply, transfer) => postMessage(reply, { transfer }),
    listen: (onTask) => addEventListener("message", ({ data }) => onTask(data)),
  },
  setUpSolver,
);
