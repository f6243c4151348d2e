// A small API that checks its input by hand, and gets three things wrong. Each is marked "Bug".

export const API_KEY = "demo-key";

const FILMS = [{ id: 1, title: "The Long Queue", genre: "comedy" }];

interface Booking {
  readonly id: string;
  readonly email: string;
  seats: number;
}

type Bookings = Map<string, Booking>;

const refuse = (status: number, message: string) => Response.json({ message }, { status });

function listFilms(request: Request): Response {
  const { limit = "20", genre, title } = Object.fromEntries(new URL(request.url).searchParams);
  // Bug: the document also says "at most 50".
  if (!/^[1-9]\d*$/.test(limit)) {
    return refuse(400, "limit is a positive integer");
  }
  if (genre !== undefined && !["comedy", "drama", "horror"].includes(genre)) {
    return refuse(400, "unknown genre");
  }
  if (title !== undefined && (title.length < 2 || title.length > 40)) {
    return refuse(400, "title has 2 to 40 letters");
  }
  return Response.json(FILMS.map((film) => film.title));
}

/** The fields of a request, or the answer that refuses it. */
async function readFields(request: Request): Promise<Record<string, unknown> | Response> {
  if (request.headers.get("content-type") !== "application/json") {
    return refuse(415, "send JSON");
  }
  const text = await request.text();
  const fields = text === "" ? undefined : JSON.parse(text);
  return fields?.constructor === Object ? fields : refuse(400, "send an object");
}

const isSeatCount = (seats: unknown): seats is number =>
  Number.isInteger(seats) && Number(seats) >= 1;

async function createBooking(request: Request, bookings: Bookings): Promise<Response> {
  // Bug: a body that is not JSON throws.
  const fields = await readFields(request);
  if (fields instanceof Response) {
    return fields;
  }
  const { email, seats, ...others } = fields;
  if (Object.keys(others).length > 0) {
    return refuse(400, "unknown property");
  }
  if (typeof email !== "string" || !/^[^@\s]+@[^@\s]+$/.test(email)) {
    return refuse(400, "email is an address");
  }
  if (!isSeatCount(seats) || seats > 8) {
    return refuse(400, "seats is from 1 to 8");
  }
  const booking = { id: crypto.randomUUID(), email, seats };
  bookings.set(booking.id, booking);
  return Response.json(booking, { status: 201 });
}

async function changeBooking(request: Request, booking: Booking | undefined): Promise<Response> {
  if (booking === undefined) {
    return refuse(404, "no such booking");
  }
  const fields = await readFields(request).catch(() => refuse(400, "send JSON"));
  if (fields instanceof Response) {
    return fields;
  }
  // Bug: the limit of 8 is not checked here. Only the id of a real booking gets this far.
  if (!isSeatCount(fields.seats)) {
    return refuse(400, "seats is from 1 to 8");
  }
  booking.seats = fields.seats;
  return Response.json({ seats: booking.seats });
}

function cancelBooking(id: string, bookings: Bookings): Response {
  return bookings.delete(id) ? new Response(null, { status: 204 }) : refuse(404, "no such booking");
}

const checkKey = (request: Request): Response | undefined =>
  request.headers.get("x-api-key") === API_KEY ? undefined : refuse(401, "unknown key");

export function startApi(port: number) {
  const bookings: Bookings = new Map();
  return Bun.serve({
    hostname: "127.0.0.1",
    port,
    routes: {
      "/films": { GET: listFilms },
      "/bookings": {
        GET: (request) => checkKey(request) ?? Response.json([...bookings.values()]),
        POST: (request) => checkKey(request) ?? createBooking(request, bookings),
      },
      "/bookings/:id": {
        PATCH: (request) =>
          checkKey(request) ?? changeBooking(request, bookings.get(request.params.id)),
        DELETE: (request) => checkKey(request) ?? cancelBooking(request.params.id, bookings),
      },
    },
    fetch: () => refuse(404, "no such route"),
    error: () => refuse(500, "internal error"),
  });
}
