import { expect, test } from "bun:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { AnswerBatch } from "../../../src/run/client/transport/answer-batch.ts";

test("answers that come a turn apart go on together, and a later one starts a new batch", async () => {
  const batch = new AnswerBatch();
  const events = [];
  const answer = async (name) => {
    events.push(`${name} came`);
    await batch.join();
    events.push(`${name} went on`);
  };
  await Promise.all([
    answer("a"),
    nextTurn()
      .then(nextTurn)
      .then(() => answer("b")),
  ]);
  await Promise.all([answer("c"), nextTurn().then(() => answer("d"))]);
  expect(events).toEqual([
    ...["a came", "b came", "a went on", "b went on"],
    ...["c came", "d came", "c went on", "d went on"],
  ]);
});
