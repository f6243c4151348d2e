export const LIBRARY_KEY = "library-key";

/** What is there before any test. Its ids and names are those that a careless test would guess. */
const storedData = () => ({
  shelves: { 1: { name: "a" } },
  books: { 1: { shelf: "1", code: "AAAA-0000" } },
  authors: { a: { id: 1, name: "a" } },
  tags: { a: {}, abc: {} },
  rooms: { 1: {} },
  carts: { 1: {} },
  visits: [],
});

const isName = (body) => typeof body?.name === "string" && body.name.length <= 20;
const isBook = (body) =>
  Number.isInteger(body?.authorId) &&
  typeof body.code === "string" &&
  /^[A-Z]{4}-\d{4}$/.test(body.code);

const answer = (status, body = {}, headers = {}) => {
  // The ids of shelves are too long for a JavaScript number.
  const text = JSON.stringify(body).replace(/"id":"(\d+)"/g, '"id":$1');
  return new Response(text, {
    status,
    headers: { "Content-Type": "application/json", ...headers },
  });
};

/**
 * Serves fixtures/library.yaml. With `isLax` it stores any JSON body, and reads an id such as 1.5 as 1.
 * `reached` gathers the operations that it has answered with 2xx.
 */
export function startLibrary({ isLax = false } = {}) {
  const data = storedData();
  const reached = new Set();
  let count = 1;
  const list = (things) =>
    answer(200, { data: Object.entries(things).map(([id, thing]) => ({ id, ...thing })) });
  const read = (things, id) => answer(id in things ? 200 : 404);
  const remove = (things, id) => answer(id in things && delete things[id] ? 200 : 404);
  const findBook = ({ id, bookId }) => (data.books[bookId]?.shelf === id || isLax ? bookId : "");
  const isTaken = (things, field, value) =>
    Object.values(things).some((thing) => thing[field] === value);

  const saveAuthor = (status, id, name) => {
    if (name in data.authors) {
      return answer(409);
    }
    data.authors[name] = { id, name };
    return answer(status, data.authors[name]);
  };

  const routes = {
    "GET /shelves": () => list(data.shelves),
    "POST /shelves": (_, { name }) => {
      if (isTaken(data.shelves, "name", name)) {
        return answer(409);
      }
      const id = String(2n ** 60n + BigInt(++count));
      data.shelves[id] = { name };
      return answer(201, { data: { id, name } });
    },
    "DELETE /shelves": () => answer(200, Object.assign(data, { shelves: {} })),
    "GET /shelves/:id": ({ id }) => read(data.shelves, id),
    "DELETE /shelves/:id": ({ id }) =>
      isTaken(data.books, "shelf", id) ? answer(409) : remove(data.shelves, id),
    "POST /shelves/:id/books": ({ id }, { authorId, code }) => {
      if (!(id in data.shelves) || !(isLax || isTaken(data.authors, "id", authorId))) {
        return answer(404);
      }
      if (isTaken(data.books, "code", code)) {
        return answer(409);
      }
      data.books[++count] = { shelf: id, code };
      return new Response(null, {
        status: 201,
        headers: { Location: `/shelves/${id}/books/${count}` },
      });
    },
    "GET /shelves/:id/books/:bookId": (keys) => read(data.books, findBook(keys)),
    "DELETE /shelves/:id/books/:bookId": (keys) => remove(data.books, findBook(keys)),
    "PUT /shelves/:id/sign": ({ id }, { name = "" }) =>
      id in data.shelves
        ? answer(200, Object.assign(data.shelves[id], { sign: name }))
        : answer(404),
    "GET /shelves/:id/sign": ({ id }) => read(data.shelves[id] ?? {}, "sign"),
    "GET /authors": () => answer(200, Object.values(data.authors)),
    "POST /authors": (_, { name }) => saveAuthor(201, ++count, String(name)),
    "PATCH /authors/:handle": ({ handle }, { name }) => {
      if (!(handle in data.authors)) {
        return answer(404);
      }
      const response = saveAuthor(200, data.authors[handle].id, String(name));
      if (response.ok) {
        delete data.authors[handle];
      }
      return response;
    },
    "POST /authors/:handle/rename": (keys, body) => {
      // Even the lax server checks this name. No test could tell a wrong one from somebody else's, and remove it.
      if (!isName(body)) {
        return answer(422);
      }
      const response = routes["PATCH /authors/:handle"](keys, body);
      return response.ok ? new Response(null, { status: 204 }) : response;
    },
    "DELETE /authors/:handle": ({ handle }) => remove(data.authors, handle),
    "PUT /tags/:name": ({ name }) => {
      data.tags[name] = { isPut: true };
      return answer(201);
    },
    "GET /tags/:name": ({ name }) => read(data.tags, name),
    "DELETE /tags/:name": ({ name }) => (name in data.tags ? remove(data.tags, name) : answer(403)),
    "GET /rooms": () => list(data.rooms),
    "GET /rooms/:id": ({ id }) => read(data.rooms, id),
    "DELETE /rooms/:id": ({ id }) => remove(data.rooms, id),
    "GET /carts": () => list(data.carts),
    "POST /carts": () => answer(201, { id: 1 }),
    "DELETE /carts/:id": ({ id }) => remove(data.carts, id),
    "POST /visits": () => answer(201, { count: data.visits.push({}) }),
  };

  function readKeys({ params }) {
    const keys = { ...params };
    for (const name of ["id", "bookId"].filter((key) => key in keys)) {
      if (isLax) {
        keys[name] = keys[name].replace(/\..*/, "");
      }
      if (!/^-?\d+$/.test(keys[name])) {
        return undefined;
      }
    }
    return keys;
  }

  async function readBody(route, request) {
    const body = await request.json().catch(() => undefined);
    const isValid = route.endsWith("books") ? isBook(body) : isName(body);
    return isValid || isLax ? body : undefined;
  }

  async function serve(route, request) {
    if (request.headers.get("x-key") !== LIBRARY_KEY) {
      return answer(401);
    }
    const keys = readKeys(request);
    if (keys === undefined) {
      return answer(422);
    }
    const hasBody = /^(POST|PUT|PATCH) \/(shelves|authors)/.test(route);
    if (hasBody && request.headers.get("content-type") !== "application/json") {
      return answer(415);
    }
    const body = hasBody ? await readBody(route, request) : {};
    if (body === undefined) {
      return answer(422);
    }
    const response = routes[route](keys, body ?? {});
    if (response.ok) {
      reached.add(route);
    }
    return response;
  }

  const handlers = {};
  for (const route of Object.keys(routes)) {
    const [method, path] = route.split(" ");
    handlers[`/v1${path}`] = {
      ...handlers[`/v1${path}`],
      [method]: (request) => serve(route, request),
    };
  }
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    routes: handlers,
    fetch: () => answer(404),
  });
  return {
    url: `http://127.0.0.1:${server.port}/v1`,
    data,
    storedData: storedData(),
    listUnreached: () => Object.keys(routes).filter((route) => !reached.has(route)),
    [Symbol.dispose]: () => server.stop(true),
  };
}
