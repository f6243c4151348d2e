import { serve } from "../support.ts";

const STORED_SHELVES = 12;
const json = (body, status = 200, headers = {}) => Response.json(body, { status, headers });

/**
 * A correct server with stored data. `others` has each record that is not the run's, as it was
 * written. `onRequest` is called once a request has had its effect, and before it is answered.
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

class Library {
  tables = {
    shelves: [],
    tags: [],
    desks: [],
    branches: [],
    notes: [],
    reviews: [],
    fines: [],
    waivers: [],
    settings: [],
  };
  others = new Map();
  jobs = [];
  lastIds = {};
  calls = 0;

  constructor(habits) {
    this.habits = habits;
    const store = (table, fields) => this.store(table, this.insert(table, fields));
    store("tags", { label: "new" });
    for (let number = 1; number <= STORED_SHELVES; number++) {
      const name = number === STORED_SHELVES ? "poetry" : `shelf${number}`;
      this.store(
        "shelves",
        this.addShelf({ name, floor: 1 + (number % 3), isDefault: number === 1 }, true),
      );
    }
    store("desks", { seats: 4 });
    store("branches", { name: "north" });
    store("notes", { branchId: 1, text: "stored" });
    store("fines", { state: "open" });
    store("settings", { loanDays: 21, visits: 7, year: 1999 });
  }

  /** The records of other people that are gone, or not as they were. */
  listHarmed() {
    return [...this.others]
      .filter(
        ([row, { table, text }]) =>
          !this.tables[table].includes(row) || JSON.stringify(row) !== text,
      )
      .map(([, { table, text }]) => `${table} ${text}`);
  }

  /** The records that requests have made and not removed. A tag goes with its shelf. */
  listAdded() {
    return Object.entries(this.tables).flatMap(([table, rows]) =>
      rows
        .filter((row) => table !== "tags" && !this.others.has(row))
        .map((row) => ({ table, row })),
    );
  }

  store(table, row) {
    this.others.set(row, { table, text: JSON.stringify(row) });
  }

  insert(table, fields) {
    const highest = Math.max(0, ...this.tables[table].map(({ id }) => Number(id) || 0));
    this.lastIds[table] =
      (this.habits.keys === "reused" ? highest : (this.lastIds[table] ?? 0)) + 1;
    const row = { id: this.lastIds[table], ...fields };
    this.tables[table].push(row);
    return row;
  }

  addShelf({ name, floor, isDefault }, isOthers = false) {
    const { keys, hasText, sharesTags } = this.habits;
    const id = { uuid: crypto.randomUUID(), name: name ?? `unnamed${this.calls}` }[keys];
    const shelf = this.insert("shelves", {
      ...(id && { id }),
      ...(hasText && { name }),
      floor,
      isDefault,
    });
    for (const other of isDefault === true ? this.tables.shelves : []) {
      other.isDefault = other === shelf;
    }
    const tag = sharesTags ? undefined : this.insert("tags", { label: "new", shelfId: shelf.id });
    if (tag && isOthers) {
      this.store("tags", tag);
    }
    return shelf;
  }

  find(table, key) {
    const isNumber = this.habits.isLax && /^\d+\./.test(key);
    return this.tables[table].find(({ id }) => String(id) === (isNumber ? key.split(".")[0] : key));
  }

  remove(table, isDue) {
    this.tables[table] = this.tables[table].filter((row) => !isDue(row));
    return json({});
  }

  answer({ method, path, query, headers, body }) {
    if (this.habits.hasSecondClient && ++this.calls % 3 === 0 && this.calls < 200) {
      this.store(
        "shelves",
        this.addShelf({ name: `other${this.calls}`, floor: 1, isDefault: false }, true),
      );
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
      PATCH: () =>
        this.isFloor(fields.floor) ? json(Object.assign(shelf, { floor: fields.floor })) : 400,
      DELETE: () =>
        this.remove("tags", ({ shelfId }) => shelfId === shelf.id) &&
        this.remove("shelves", (one) => one === shelf),
    }[method]?.();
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
    if (creation === "upsert" && namesake) {
      return json(Object.assign(namesake, { floor: fields.floor }));
    }
    if (creation === "get-or-create" && (namesake || !hasText)) {
      return json(
        namesake || this.tables.shelves.find((one) => one.floor === Math.trunc(fields.floor)),
      );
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

  answer_jobs({ key }) {
    const shelfId = this.jobs[key - 1];
    return shelfId === undefined ? 404 : json({ id: Number(key), state: "done", shelfId });
  }

  answer_desks({ method, key, fields }) {
    const desk = this.find("desks", key ?? "");
    if (key === undefined) {
      return this.habits.list === "forbidden" ? 403 : json(this.tables.desks);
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
    const make = ({ text }) =>
      typeof text === "string" && text !== "" && { branchId: branch.id, text };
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
      return method === "GET"
        ? json(this.tables[table])
        : made
          ? json(this.insert(table, made), 201)
          : 400;
    }
    const row = this.find(table, key);
    const mayRemove = method === "DELETE" && table !== "reviews";
    return (
      row &&
      (mayRemove ? this.remove(table, (one) => one === row) : method === "GET" ? json(row) : 405)
    );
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
