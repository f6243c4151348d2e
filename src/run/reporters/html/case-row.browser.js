import { element, MARKS, routeParts } from "./common.browser.js";

export function caseRow({ result, operation }) {
  const summary = element(
    "summary",
    {},
    element("span", { className: `badge ${result.verdict}` }, `${MARKS[result.verdict]} ${result.verdict}`),
    element("span", { className: "route" }, ...routeParts(operation)),
    element("span", { className: "name" }, result.name),
    element("span", { className: "status" }, String(result.response?.status ?? "")),
  );
  const details = element("details", {}, summary);
  details.addEventListener("toggle", () => details.append(caseBody(result, operation)), { once: true });
  return details;
}

function caseBody(result, { validRequest }) {
  const facts = [
    ...result.constraints.map(({ text, place, pointer }) => ["Constraint", text, place ?? pointer]),
    ["Sent", result.sent],
    ["Expected", String(result.expectedStatusCode)],
  ].flatMap(([label, text, place]) =>
    text ? [element("dt", {}, label), element("dd", {}, text, place && element("small", {}, ` ${place}`))] : [],
  );
  const message = result.cause === "unconfirmed" ? "Unconfirmed: no valid request went first." : result.message;
  return element(
    "div",
    { className: "detail" },
    message && element("p", { className: "message" }, message),
    element("dl", {}, ...facts),
    exchange(result, "Request"),
    result.cause === "valid-refused" && validRequest && exchange(validRequest, "Valid request"),
  );
}

function exchange({ request, response, curl }, title) {
  if (!request) return undefined;
  const text = (start, { headers, body, truncated }) =>
    `${[start, ...headers.map((pair) => pair.join(": "))].join("\n")}\n\n${body ?? ""}${truncated ? "…" : ""}`.trim();
  const pane = (heading, content, className = "") =>
    element("div", { className }, element("h3", {}, ...heading), element("pre", { tabIndex: 0 }, content));
  const copy = element("button", { onclick: () => copyText(copy, curl) }, "Copy");
  return element(
    "div",
    { className: "exchange" },
    pane([title], text(`${request.method} ${request.url}`, request)),
    pane(["Response"], response ? text(response.status, response) : "None"),
    curl && pane(["Send it again", navigator.clipboard && copy], curl, "across"),
  );
}

async function copyText(button, text) {
  await navigator.clipboard.writeText(text);
  button.textContent = "Copied";
}
