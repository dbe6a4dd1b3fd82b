// The baseline: the least that a server of this kind can do for a request.
import { createServer } from "node:http";
import pg from "pg";

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const text = "SELECT id, name, currency FROM organizations WHERE id = $1";

const server = createServer(async (request, reply) => {
  const { rows } = await pool.query({ name: "read", text, values: [request.url.slice(1)] });
  const body = JSON.stringify(rows[0]);
  const length = Buffer.byteLength(body);
  reply.writeHead(200, { "content-type": "application/json", "content-length": length }).end(body);
});
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}`));
process.once("disconnect", () => process.exit());
