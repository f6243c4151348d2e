// A small API that checks its input by hand, and gets three things wrong. Each is marked "Bug".

export const API_KEY = "demo-key";

const FILMS = [{ id: 1, title: "The Long Queue", genre: "comedy" }];

const refuse = (status: number, message: string) => Response.json({ message }, { status });

function listFilms(request: Request): Response {
  const { limit = "20", genre, title } = Object.fromEntries(new URL(request.url).searchParams);
  // Bug: the document also says "at most 50".
  if (!/^[1-9]\d*$/.test(limit)) return refuse(400, "limit is a positive integer");
  if (genre !== undefined && !["comedy", "drama", "horror"].includes(genre)) return refuse(400, "unknown genre");
  if (title !== undefined && (title.length < 2 || title.length > 40)) return refuse(400, "title has 2 to 40 letters");
  return Response.json(FILMS.map((film) => film.title));
}

function getFilm(id: string): Response {
  if (!/^[1-9]\d*$/.test(id)) return refuse(400, "id is a positive integer");
  const film = FILMS[Number(id) - 1];
  return film ? Response.json(film) : refuse(404, "no such film");
}

async function createBooking(request: Request): Promise<Response> {
  if (request.headers.get("x-api-key") !== API_KEY) return refuse(401, "unknown key");
  if (request.headers.get("content-type") !== "application/json") return refuse(415, "send JSON");
  const text = await request.text();
  if (text === "") return refuse(400, "send a booking");
  // Bug: a body that is not JSON throws.
  const { email, seats, voucher = "NOCODE", ...others } = JSON.parse(text) ?? {};
  if (Object.keys(others).length > 0) return refuse(400, "unknown property");
  if (typeof email !== "string" || !/^[^@\s]+@[^@\s]+$/.test(email)) return refuse(400, "email is an address");
  // Bug: a number may have a fraction.
  if (typeof seats !== "number" || seats < 1 || seats > 8) return refuse(400, "seats is from 1 to 8");
  if (typeof voucher !== "string" || !/^[A-Z]{6}$/.test(voucher)) return refuse(400, "voucher has six capitals");
  return Response.json({ seats }, { status: 201 });
}

export function startApi(port: number) {
  return Bun.serve({
    hostname: "127.0.0.1",
    port,
    routes: {
      "/films": { GET: listFilms },
      "/films/:id": { GET: (request) => getFilm(request.params.id) },
      "/bookings": { POST: createBooking },
    },
    fetch: () => refuse(404, "no such route"),
    error: () => refuse(500, "internal error"),
  });
}
