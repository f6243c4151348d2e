import { serve } from "../support.ts";
import { LibraryStore } from "./library-store.ts";

const json = (body, status = 200, headers = {}) => Response.json(body, { status, headers });

/**
 * A server with stored data. `onRequest` is called once a request has had its effect, and before it
 * is answered.
 */
export function startLibrary(habits, onRequest = () => {}) {
  const library = new Library(habits);
  const server = serve(async (request) => {
    const answer = library.answer(request);
    await onRequest(server.requests.length);
    return answer;
  });
  return Object.assign(library, server);
}

class Library extends LibraryStore {
  answer({ method, path, query, headers, body }) {
    if (this.habits.hasSecondClient && ++this.calls % 3 === 0 && this.calls < 200) {
      this.addOthersShelf();
    }
    if (this.isCallerForgotten) {
      return 404;
    }
    const [top, key, inner, innerKey] = path.split("/").slice(1).map(decodeURIComponent);
    const fields = Object(parse(body));
    const hasOtherType = body !== "" && !headers["content-type"]?.startsWith("application/json");
    // A run can see this only where it may make something.
    if (hasOtherType && !(this.habits.isLax && this.habits.creation === "record")) {
      return 415;
    }
    const request = { method, key, inner, innerKey, query, fields };
    return this[`answer_${top}`]?.(request) ?? 404;
  }

  answer_shelves(request) {
    const { method, key, inner, innerKey, fields } = request;
    if (key === undefined) {
      return {
        GET: () => this.listShelves(request.query),
        POST: () => this.createShelf(fields),
        DELETE: () => this.remove("shelves", () => true),
      }[method]?.();
    }
    const shelf = this.find("shelves", key);
    if (shelf === undefined) {
      return this.habits.echoesKeys && inner === undefined ? json({ id: key }) : 404;
    }
    if (inner === "tags") {
      const tags = this.tables.tags.filter(
        ({ shelfId }) => shelfId === (this.habits.sharesTags ? undefined : shelf.id),
      );
      const tag = this.find("tags", innerKey ?? "");
      if (innerKey === undefined) {
        return method === "GET" ? json(tags.map((one) => ({ ...one, shelfId: shelf.id }))) : 405;
      }
      return method === "DELETE" && tags.includes(tag)
        ? this.remove("tags", (one) => one === tag)
        : 404;
    }
    return {
      GET: () => (this.habits.hasRead ? json(shelf) : 405),
      PATCH: () => this.changeShelf(shelf, fields),
      PUT: () => this.changeShelf(shelf, { floor: 3 }),
      DELETE: () => this.removeShelf(shelf),
    }[method]?.();
  }

  changeShelf(shelf, { floor, name }) {
    const isRenamed = this.habits.canRename && name !== undefined;
    if (
      !this.isFloor(floor) ||
      (isRenamed && (typeof name !== "string" || this.find("shelves", name)))
    ) {
      return 400;
    }
    return json(Object.assign(shelf, { floor }, isRenamed && { id: name, name }));
  }

  removeShelf(shelf) {
    const { removal } = this.habits;
    if (removal === "forgets-caller") {
      this.isCallerForgotten = true;
      return 404;
    }
    if (removal === "never" || (removal === "archives-first" && !shelf.isArchived)) {
      shelf.isArchived = true;
      return json({});
    }
    this.remove("tags", ({ shelfId }) => shelfId === shelf.id);
    if (removal === "hands-on-id") {
      this.addOthersShelf({ id: shelf.id, madeAt: 1_700_000_000_000 + this.others.size });
    }
    return this.remove("shelves", (one) => one === shelf);
  }

  isFloor(value) {
    return [1, 2, 3].includes(this.habits.isLax ? Math.trunc(value) : value);
  }

  listShelves({ limit = 4, offset = 0 }) {
    const { shelves } = this.tables;
    return {
      whole: () => json({ items: shelves, total: shelves.length }),
      paged: () => json(shelves.slice(Number(offset), Number(offset) + Number(limit))),
      "cut-off": () => json(shelves.slice(0, 10)),
      forbidden: () => 403,
    }[this.habits.list]();
  }

  createShelf(fields) {
    const { creation, hasText, isLax, keys } = this.habits;
    const hasName = !hasText || (typeof fields.name === "string" && /^[^/.\0]+$/.test(fields.name));
    if (
      !hasName ||
      !this.isFloor(fields.floor) ||
      !(isLax || typeof fields.isDefault === "boolean")
    ) {
      return 400;
    }
    const namesake = hasText && this.tables.shelves.find(({ name }) => name === fields.name);
    const stored = this.answerWithStored(fields, namesake);
    if (stored) {
      return stored;
    }
    if (keys === "name" && namesake) {
      return 409;
    }
    const shelf = this.addShelf(fields);
    const location = `/shelves/${encodeURIComponent(shelf.id)}`;
    const job = this.jobs.push(shelf.id);
    return (
      {
        record: () => json(shelf, 201),
        id: () => json({ id: shelf.id }, 201),
        location: () => new Response(null, { status: 201, headers: { location } }),
        nothing: () => 201,
        "foreign-key": () =>
          json({ ...shelf, id: undefined, parentShelfId: this.tables.shelves[0].id }, 201),
        job: () => json({ id: job }, 202, { location: `/jobs/${job}` }),
      }[creation]?.() ?? json(shelf)
    );
  }

  answerWithStored({ name, floor }, namesake) {
    const neighbour = this.tables.shelves.find((one) => one.floor === Math.trunc(floor));
    const twin = this.habits.hasText ? namesake : neighbour;
    return {
      upsert: () => namesake && json(Object.assign(namesake, { floor })),
      "upsert-by-floor": () => json(Object.assign(neighbour, { name })),
      "get-or-create": () => twin && json(twin),
      "get-or-create-201": () => twin && json(twin, 201),
      "another-client's": () => this.addOthersShelf() && json(this.addOthersShelf()),
    }[this.habits.creation]?.();
  }

  answer_jobs({ key }) {
    const shelfId = this.jobs[key - 1];
    return shelfId === undefined ? 404 : json({ id: Number(key), state: "done", shelfId });
  }

  answer_desks({ method, key, fields }) {
    const desk = this.find("desks", key ?? "");
    if (key === undefined) {
      const { list } = this.habits;
      return list === "forbidden"
        ? 403
        : json(this.tables.desks.slice(0, list === "cut-off" ? 10 : 99));
    }
    if (method === "PUT" && /^\d\d?$/.test(key) && fields.seats >= 1) {
      const row = desk ?? this.insert("desks", { id: Number(key) });
      return json(Object.assign(row, { seats: fields.seats }), desk ? 200 : 201);
    }
    return method === "DELETE" && desk ? this.remove("desks", (one) => one === desk) : 400;
  }

  answer_branches(request) {
    const { key, inner, innerKey } = request;
    if (inner === undefined) {
      return this.answerPlainly("branches", request);
    }
    const branch = this.find("branches", key);
    const make = ({ text }) => {
      const note = typeof text === "string" && text !== "" && { branchId: branch.id, text };
      Object.assign(branch, note && this.habits.notesReopenBranch && { state: "reopened" });
      return note;
    };
    return branch && this.tables[inner]
      ? this.answerPlainly(inner, { ...request, key: innerKey }, make)
      : 404;
  }

  answer_fines(request) {
    return request.method === "GET" ? this.answerPlainly("fines", request) : 405;
  }

  answer_waivers(request) {
    return this.answerPlainly("waivers", request, ({ fineId }) => {
      const fine = this.find("fines", String(fineId));
      return fine && { fineId: Object.assign(fine, { state: "waived" }).id };
    });
  }

  answerPlainly(table, { method, key, fields }, make) {
    if (key === undefined) {
      const made = method === "POST" && make?.(fields);
      const creation = made ? json(this.insert(table, made), 201) : 400;
      return method === "GET" ? json(this.tables[table]) : creation;
    }
    const row = this.find(table, key);
    if (row && method === "DELETE" && !["reviews", "donations"].includes(table)) {
      return this.remove(table, (one) => one === row);
    }
    return row && (method === "GET" ? json(row) : 405);
  }

  answer_donations(request) {
    return this.answerPlainly(
      "donations",
      request,
      ({ text }) => typeof text === "string" && text !== "" && { text },
    );
  }

  answer_logout() {
    return this.changeSettings({ session: "ended" });
  }

  /** It acts before it has looked at the rest of the request. */
  answer_lighting({ fields }) {
    this.changeSettings(fields.action === "reset" && { lights: "off" });
    return 400;
  }

  answer_counter({ query }) {
    return this.changeSettings(query.action === "reset" && { visits: 0 });
  }

  answer_stocktaking({ fields: { year } }) {
    return this.changeSettings(Number.isInteger(year) && year >= 1 && { year });
  }

  answer_settings({ fields: { loanDays } }) {
    return this.changeSettings(Number.isInteger(loanDays) && loanDays >= 1 && { loanDays });
  }

  changeSettings(changes) {
    return changes ? json(Object.assign(this.tables.settings[0], changes)) : 400;
  }
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
