import { createHash, createHmac } from "node:crypto";
import { REQUEST_HOOK, type RequestHook, type TestGenerationModule } from "openapi-testgen";

const KEY_VARIABLES = { first: "SIGNING_KEY", other: "OTHER_SIGNING_KEY" };

/** Signs the method, the target, the time and the body of each request with an HMAC. */
const signing: RequestHook = {
  id: "hmac",
  // The document's security scheme for the header X-Signature.
  schemes: ["signature"],
  beforeSend(request, { caller }) {
    const variable = KEY_VARIABLES[caller === "other" ? "other" : "first"];
    const key = process.env[variable];
    if (!key) {
      throw new Error(`${variable} is not set`);
    }
    const time = new Date().toISOString();
    // The URL is not parsed, as that would tidy the very paths that some cases are about.
    const target = request.url.replace(/^https?:\/\/[^/]+/, "");
    const digest = createHash("sha256")
      .update(request.body ?? "")
      .digest("hex");
    const signed = [request.method, target, time, digest].join("\n");
    const signature = createHmac("sha256", key).update(signed).digest("hex");
    return {
      ...request,
      headers: [...request.headers, ["X-Date", time], ["X-Signature", signature]],
    };
  },
};

export default {
  id: "signing",
  configure: (container) => container.add(REQUEST_HOOK, signing),
} satisfies TestGenerationModule;
