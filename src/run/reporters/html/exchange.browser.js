import { element } from "./common.browser.js";

/** A request beside its answer, and below them the commands that send it again. */
export function exchangePanes({ request, response, curl, commands = curl }, title) {
  if (!request) {
    return undefined;
  }
  const head = [`${request.method} ${request.url}`, ...listLines(request.headers)].join("\n");
  const sent = [head, request.body].filter(Boolean).join("\n\n");
  return element(
    "div",
    { className: "exchange" },
    messagePane(title, sent),
    response
      ? messagePane(`Response: ${response.status}`, printBody(response), response.headers)
      : messagePane("Response", "No answer came."),
    commands && commandPane("Send it again", commands),
  );
}

const listLines = (headers) => headers.map((pair) => pair.join(": "));

function messagePane(heading, content, headers = []) {
  const lines = listLines(headers).join("\n");
  return element(
    "div",
    {},
    element("h3", {}, heading),
    element("pre", { tabIndex: 0 }, content),
    lines &&
      element(
        "details",
        { className: "headers" },
        element("summary", {}, "Headers"),
        element("pre", { tabIndex: 0 }, lines),
      ),
  );
}

function printBody({ body, truncated }) {
  if (body === "") {
    return truncated ? "The body is left out, as it may be the API's real data." : "No body.";
  }
  return truncated ? `${indentJson(body, true)}…` : indentJson(body, false);
}

/** It moves only white space, since parsing would round large numbers and fail on a body that was cut. */
function indentJson(text, isCut) {
  if (!/^\s*(\{\s*["}]|\[\s*[[{"\d\]-])/.test(text) || !(isCut || isJson(text))) {
    return text;
  }
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(Math.min(Math.max(depth, 0), 40))}`;
  return text.replace(/"(?:[^"\\]|\\.)*"?|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/gs, (token) => {
    if (token === "{" || token === "[") {
      depth++;
      return token + newLine();
    }
    if (token === "}" || token === "]") {
      depth--;
      return newLine() + token;
    }
    return token.startsWith('"') ? token : ({ ",": `,${newLine()}`, ":": ": " }[token] ?? token.trim());
  });
}

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function commandPane(heading, commands) {
  const block = element("pre", { tabIndex: 0 }, commands);
  const button = element("button", { type: "button" }, "Copy");
  button.onclick = async () => {
    button.textContent = (await copyBlock(block)) ? "Copied" : "Selected: copy it with the keyboard";
  };
  return element("div", { className: "across" }, element("h3", {}, heading, button), block);
}

/** A page that is served over plain HTTP has no `navigator.clipboard`. */
async function copyBlock(block) {
  try {
    await navigator.clipboard.writeText(block.textContent);
    return true;
  } catch {
    getSelection().selectAllChildren(block);
    return document.execCommand("copy");
  }
}
