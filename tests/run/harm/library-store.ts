const STORED_SHELVES = 12;

/** The records of a library. `others` has each that is not the run's, as it was written. */
export class LibraryStore {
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
    donations: [],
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
    for (let count = habits.areDesksTaken ? 99 : 1; count > 0; count--) {
      store("desks", { seats: 4 });
    }
    store("branches", { name: "north", state: "closed" });
    store("notes", { branchId: 1, text: "stored" });
    store("fines", { state: "open" });
    store("settings", { loanDays: 21, visits: 7, year: 1999 });
  }

  /** The records of other people that are gone, or not as they were. A review marks its branch for good. */
  listHarmed() {
    const reviews = this.tables.reviews.map(({ branchId }) => `a review of branch ${branchId}`);
    const changed = [...this.others]
      .filter(
        ([row, { table, text }]) =>
          !this.tables[table].includes(row) || JSON.stringify(row) !== text,
      )
      .map(([, { table, text }]) => `${table} ${text}`);
    return [...changed, ...reviews];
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

  addOthersShelf(changes = {}) {
    const shelf = this.addShelf(
      { name: `other${this.others.size}`, floor: 1, isDefault: false },
      true,
    );
    this.store("shelves", Object.assign(shelf, changes));
    return shelf;
  }

  find(table, key) {
    const isNumber = this.habits.isLax && /^\d+\./.test(key);
    return this.tables[table].find(({ id }) => String(id) === (isNumber ? key.split(".")[0] : key));
  }

  remove(table, isDue) {
    this.tables[table] = this.tables[table].filter((row) => !isDue(row));
    return Response.json({});
  }
}
