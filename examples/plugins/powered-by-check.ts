import { CHECK, type Check, type TestGenerationModule } from "openapi-testgen";

/** Finds an answer that tells which software the server runs. */
const poweredBy: Check = {
  id: "powered-by",
  *inspect({ response }) {
    if (response?.headers.some(([name]) => name.toLowerCase() === "x-powered-by")) {
      yield { title: "Answers name the server's software in X-Powered-By" };
    }
  },
};

export default {
  id: "example",
  configure: (container) => container.add(CHECK, poweredBy),
} satisfies TestGenerationModule;
