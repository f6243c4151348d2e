// The yardstick for throughput: sends prepared requests and reads each answer, judging nothing.
import type { PreparedRequest } from "../prepared-requests.ts";

const [requestFile = "", baseUrl = "", concurrency = ""] = process.argv.slice(2);
const queue = ((await Bun.file(requestFile).json()) as PreparedRequest[]).values();

async function sendUntilDone(): Promise<void> {
  for (const { target, method, headers, body } of queue)
    await (await fetch(baseUrl + target, { method, headers, body })).arrayBuffer();
}

await Promise.all(Array.from({ length: Number(concurrency) }, sendUntilDone));
