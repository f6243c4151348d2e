// The yardstick for throughput: sends recorded requests through node:http and reads each answer,
// judging nothing.
import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import type { RecordedRequest } from "./synthetic-server.ts";

const [requestFile = "", baseUrl = "", concurrency = ""] = process.argv.slice(2);
const { hostname, port, host } = new URL(baseUrl);
const agent = new Agent({ keepAlive: true });
const queue = (JSON.parse(readFileSync(requestFile, "utf8")) as RecordedRequest[]).values();

function send({ method, target, headers, body }: RecordedRequest): Promise<void> {
  return new Promise((resolve, reject) => {
    const options = { agent, hostname, port, method, path: target, headers: { ...headers, host } };
    request(options, (response) => response.on("end", resolve).resume())
      .on("error", reject)
      .end(body);
  });
}

async function sendUntilDone(): Promise<void> {
  for (const recorded of queue) {
    await send(recorded);
  }
}

await Promise.all(Array.from({ length: Number(concurrency) }, sendUntilDone));
agent.destroy();
