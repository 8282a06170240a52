import { test } from "uvu";
import * as assert from "uvu/assert";
import { Queue } from "../../bindings/async/queue.js";
import { SolverError } from "../../bindings/core/solver-error.js";

test("a crash fails the running call alone, and the dead thread's late messages are ignored", async () => {
  const threads = [];
  const queue = new Queue((reply, crash) => {
    const thread = { reply, crash, ended: false, send() {}, end: () => (thread.ended = true) };
    threads.push(thread);
    return thread;
  });
  const [first, second] = [queue.run({ kind: "load" }).catch((error) => error), queue.run({ kind: "load" })];
  threads[0].crash("out of memory");
  threads[0].reply({ kind: "answer", value: "late" });
  threads[0].crash("it exited");
  threads[1].reply({ kind: "answer", value: "fresh" });
  assert.instance(await first, SolverError);
  assert.match((await first).message, "out of memory");
  assert.is(await second, "fresh");
  assert.equal(
    threads.map(({ ended }) => ended),
    [true, false],
  );
});

test.run();
