import { Refusal, serveBoards } from "./board-server.ts";

const CARD_DEFAULTS = {
  notes: "",
  points: 1,
  size: "medium",
  status: "open",
  urgent: false,
  archived: false,
  tags: [],
};
const INDEX_LAG_MS = 100;
const created = (body) => Response.json(body, { status: 201 });

function found(item) {
  if (item === undefined) {
    throw new Refusal(404, "No such item.");
  }
  return item;
}

/**
 * A stateful API with the planted bugs that are named. Without any it is correct, and has the habits
 * that could be taken for bugs: it trims, folds case, rounds times, sorts sets, hides a secret,
 * counts views, stamps each write, searches loosely, and refuses a state that is not yet due.
 */
export function startBoardApi(...quirks) {
  const has = (quirk) => quirks.includes(quirk);
  const store = { boards: new Map(), cards: new Map(), labels: new Map(), lastId: 0 };
  const handlers = {
    ...serveTop(store, has),
    ...serveCards(store, has),
    ...serveLabels(store, has),
  };
  const { boards, cards, labels } = store;
  return {
    ...serveBoards(handlers),
    listAll: () => [boards, cards, labels].flatMap((all) => [...all.values()]),
  };
}

function serveTop(store, has) {
  const { boards, cards } = store;
  const [bornAt, removed] = [new Map(), []];
  if (has("lists only top boards")) {
    boards.set(++store.lastId, { id: store.lastId, name: "Home", topLevel: true });
  }
  const isIndexed = ({ id }) => !has("indexes late") || Date.now() - bornAt.get(id) > INDEX_LAG_MS;
  return {
    listBoards({ limit = 20, page = 1, name = "" }) {
      const all = [...boards.values(), ...(has("lists removed boards") ? removed : [])];
      // The search goes by the first few letters only.
      const isLike = (board) => board.name.toLowerCase().includes(name.toLowerCase().slice(1, 5));
      const start = (page - 1) * (has("repeats a board on the next page") ? limit - 1 : limit);
      const items = all
        .filter((board) => board.topLevel !== false)
        .filter(isIndexed)
        .filter(isLike)
        .slice(start, start + limit);
      return Response.json({ items: has("lists no board") ? [] : items });
    },
    createBoard({ body }) {
      const board = {
        ...body,
        events: body.events?.filter((one) => one === "push") ?? [],
        id: ++store.lastId,
        ...(has("lists only top boards") && { topLevel: false }),
      };
      if (
        has("crashes on a name that is taken") &&
        [...boards.values()].some(({ name }) => name === body.name)
      ) {
        throw new Error("UNIQUE constraint failed");
      }
      boards.set(board.id, has("drops the motto") ? { ...board, motto: undefined } : board);
      bornAt.set(board.id, Date.now());
      return created(board);
    },
    getBoard: ({ boardId }) => Response.json(found(boards.get(boardId))),
    deleteBoard({ boardId }) {
      removed.push(found(boards.get(boardId)));
      boards.delete(boardId);
      for (const card of [...cards.values()].filter((one) => one.boardId === boardId)) {
        cards.delete(card.id);
      }
      return 204;
    },
  };
}

function normalise(body, has) {
  const { title, contact, due, tags, passcode, notes } = body;
  const stored = has("garbles notes") ? notes?.replace(/[^ -~]/g, "?") : notes;
  return {
    ...body,
    ...(title?.trim() && { title: title.trim() }),
    ...(contact && { contact: contact.toLowerCase() }),
    ...(due && { due: `${new Date(due).toISOString().slice(0, 10)}T00:00:00Z` }),
    ...(tags && { tags: [...new Set(tags)].sort() }),
    ...(passcode && { passcode: String(Bun.hash(passcode)) }),
    ...(notes && { notes: has("cuts notes") ? [...stored].slice(0, 255).join("") : stored }),
  };
}

function checkRules(before, after, has) {
  if (after.status === "done" && (before?.status ?? "open") === "open") {
    throw new Refusal(422, "Bad status.");
  }
  if (after.delivery === "letter" && after.street === undefined) {
    throw new Refusal(422, "That will not do.");
  }
  if (before === undefined && after.lane === "review") {
    throw new Refusal(422, "A card cannot begin in that lane.");
  }
  if (has("refuses 100 points") && after.points === 100) {
    throw new Refusal(400, "Bad points.");
  }
  if (has("refuses large cards") && after.size === "large") {
    throw new Refusal(400, "Bad size.");
  }
  if (
    has("crashes on a change of a card with middling points") &&
    before?.points > 40 &&
    before.points < 90
  ) {
    throw new Error("");
  }
  if (has("crashes on large cards") && after.size === "large") {
    throw new Error("");
  }
}

const show = ({ passcode: _, ...card }) => ({ ...card, handshake: "********" });
const toETag = ({ beat }) => `"${beat}"`;
const answer = (card) => Response.json(show(card), { headers: { etag: toETag(card) } });

function serveCards(store, has) {
  const { boards, cards } = store;
  const find = ({ boardId, cardId, request }) => {
    const card = found(cards.get(cardId));
    const isAnyBoard = has(`${request.method} ignores the board`) && boards.has(boardId);
    return found(card.boardId === boardId || isAnyBoard ? card : undefined);
  };
  const save = (card) => {
    cards.set(card.id, { ...card, beat: card.beat + 1, updatedAt: new Date().toISOString() });
    return cards.get(card.id);
  };
  const change = (input, apply) => {
    const card = find(input);
    const condition = input.request.headers["if-match"] ?? "*";
    if (!["*", toETag(card)].includes(condition) && !has("ignores If-Match")) {
      throw new Refusal(412, "Stale.");
    }
    const changed = apply(card, normalise(input.body, has));
    if (has("stores a refused change") && changed.status === "done") {
      save({ ...changed, status: card.status });
    }
    checkRules(card, changed, has);
    if (has("gives all cards the points") && input.body.points !== undefined) {
      for (const other of [...cards.values()].filter(({ boardId }) => boardId === card.boardId)) {
        other.points = input.body.points;
      }
    }
    return answer(save(changed));
  };
  return {
    listCards: (input) =>
      found(boards.get(input.boardId)) && listCards([...cards.values()], input, has),
    createCard({ boardId, body, sent }) {
      found(boards.get(boardId));
      const karma = has("takes karma") && Number.isInteger(sent.karma) ? sent.karma : 0;
      const card = {
        ...CARD_DEFAULTS,
        ...normalise(body, has),
        id: ++store.lastId,
        boardId,
        karma,
        views: 0,
        beat: 0,
      };
      if (has("stores a refused card") && card.status === "done") {
        save({ ...card, status: "open" });
      }
      checkRules(undefined, card, has);
      return created({ ...show(save(card)), handshake: card.handshake });
    },
    getCard: (input) => answer(Object.assign(find(input), { views: find(input).views + 1 })),
    replaceCard: (input) =>
      change(input, ({ id, boardId, karma, views, beat, tags }, body) => ({
        ...{ ...CARD_DEFAULTS, ...body, id, boardId, karma, views, beat },
        ...(has("adds tags at each PUT") && { tags: [...tags, ...(body.tags ?? [])].slice(-5) }),
      })),
    changeCard: (input) => change(input, (card, body) => patch(card, body, has)),
    deleteCard: (input) => cards.delete(find(input).id) && 204,
  };
}

function patch(card, body, has) {
  return {
    ...card,
    ...(has("resets notes at a PATCH") && { notes: "" }),
    ...body,
    ...(has("keeps the old contact") && { contact: card.contact }),
    ...(has("cannot turn urgent off") && { urgent: body.urgent || card.urgent }),
  };
}

function listCards(
  all,
  { boardId, limit = 20, offset = 0, size, status, urgent, archived, minPoints = 0, sort },
  has,
) {
  const kept = all.filter(
    (card) =>
      card.boardId === boardId &&
      (has("ignores the size") || card.size === (size ?? card.size)) &&
      (has("ignores the status") || card.status === (status ?? card.status)) &&
      card.urgent === (urgent ?? card.urgent) &&
      (archived || !card.archived) &&
      card.points >= minPoints + Number(has("takes minPoints as exclusive") && minPoints > 0),
  );
  const read = (card) =>
    (has("sorts points as text") ? String : (one) => one)(card[sort?.replace("-", "") ?? "id"]);
  const sign = sort?.startsWith("-") ? -1 : 1;
  const sorted = sort
    ? kept.sort((a, b) => sign * (Number(read(a) > read(b)) - Number(read(a) < read(b))))
    : kept;
  const start = offset + Number(has("skips a card between pages") && offset > 0);
  const items = sorted.slice(start, start + limit + Number(has("passes the limit"))).map(show);
  return Response.json({ items, total: kept.length });
}

function serveLabels({ labels }, has) {
  const positions = new Map();
  const find = ({ name, request }) =>
    found(
      labels.get(
        has(`${request.method} does not decode a key`) ? request.path.split("/")[2] : name,
      ),
    );
  const toCursor = (label) => btoa(`after ${positions.get(label)}`);
  return {
    listLabels({ limit = 20, cursor = btoa("after 0") }) {
      const after = /^after (\d+)$/.exec(Buffer.from(cursor, "base64").toString())?.[1];
      if (after === undefined) {
        throw new Refusal(400, "Bad cursor.");
      }
      const first = Number(after) + Number(!has("repeats the label at the cursor"));
      const rest = [...labels.values()].filter((one) => positions.get(one) >= first);
      const items = rest.slice(0, limit);
      return Response.json({
        items,
        nextCursor: rest.length > limit ? toCursor(items.at(-1)) : undefined,
      });
    },
    createLabel({ body }) {
      if (labels.has(body.name)) {
        throw new Refusal(409, "It exists.");
      }
      labels.set(body.name, body);
      positions.set(body, positions.size + 1);
      return created(body);
    },
    getLabel: (input) => Response.json(find(input)),
    deleteLabel: (input) => labels.delete(find(input).name) && 204,
  };
}
