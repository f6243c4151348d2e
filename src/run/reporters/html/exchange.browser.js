import { element } from "./common.browser.js";

/** A request beside its answer, and below them the commands that send it again, its set-up first. */
export function exchangePanes({ request, response, curl, setUp = [] }, title) {
  if (!request) {
    return undefined;
  }
  const steps = setUp.map((step) => `# ${step.description.replace(/\s+/g, " ")}\n${step.curl}\n`);
  const commands = curl && [...steps, curl].join("\n");
  const copy = element("button", { onclick: () => copyText(copy, commands) }, "Copy");
  return element(
    "div",
    { className: "exchange" },
    pane([title], printMessage(`${request.method} ${request.url}`, request)),
    pane(["Response"], response ? printMessage(response.status, response) : "None"),
    commands && pane(["Send it again", navigator.clipboard && copy], commands, "across"),
  );
}

function printMessage(firstLine, { headers, body, truncated }) {
  const head = [firstLine, ...headers.map((pair) => pair.join(": "))].join("\n");
  return `${head}\n\n${body ?? ""}${truncated ? "…" : ""}`.trim();
}

function pane(heading, content, className = "") {
  return element("div", { className }, element("h3", {}, ...heading), element("pre", { tabIndex: 0 }, content));
}

async function copyText(button, text) {
  await navigator.clipboard.writeText(text);
  button.textContent = "Copied";
}
