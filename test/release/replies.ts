import { parse } from "csv-parse/sync";
import { DEMO_ENV, type Installation } from "./installation";
import type { Keepsakes } from "./story";

const OF_EVERY_ORGANIZATION = [
  "/v1/billing/subscription",
  "/v1/billing/methods",
  "/v1/billing/payments?limit=100",
  "/v1/billing/payments.csv",
  "/v1/billing/invoices?limit=100",
  "/v1/billing/credit",
  "/v1/billing/upgrade/preview?newPlan=scale&newSeats=70&newCycle=monthly",
  "/api/v1/organizations/billing/subscription",
];

const IN_DEPTH = ["renewed", "peso", "refunded", "lapsed"];
const OF_THOSE_IN_DEPTH = [
  "/v1/billing/plans",
  "/v1/billing/spending",
  "/v1/billing/details",
  "/v1/billing/events?limit=100",
  "/v1/billing/payments?status=paid&search=core&limit=1&page=2",
  "/v1/organizations",
  "/v1/members",
  "/v1/invitations",
  "/v1/tokens",
  "/api/v1/subscription/my-payments",
];

/** A refusal's sentence is for people, and may be reworded. */
async function read(response: Response): Promise<{ status: number; body: any }> {
  const { status } = response;
  const text = await response.text();
  if (!response.ok) return { status, body: { code: JSON.parse(text).code } };
  if (response.headers.get("content-type")?.includes("json"))
    return { status, body: JSON.parse(text) };
  // Cells go by position, so that a column may be added at the end and nowhere else.
  return { status, body: parse(text, { bom: true }).map((cells) => ({ ...cells })) };
}

/** What a recording is asked, as "<who> <path>", "admin <command>" or "metrics". */
export async function listQuestions(app: Installation, kept: Keepsakes): Promise<string[]> {
  const questions = [
    "metrics",
    "signed-in /v1/tokens",
    `admin org ${kept.organizations.renewed.organizationId}`,
  ];
  for (const [name, org] of Object.entries(kept.organizations)) {
    const paths = [...OF_EVERY_ORGANIZATION];
    const list = async (what: string) => (await app.call(org, `GET /v1/billing/${what}`)).data;
    // Reading an open payment asks its gateway, and may settle it.
    const closed = (await list("payments")).filter(({ status }) => status !== "pending");
    if (closed[0]) paths.push(`/v1/billing/payments/${closed[0].reference}`);
    if (IN_DEPTH.includes(name)) {
      paths.push(...OF_THOSE_IN_DEPTH, `/v1/billing/invoices/${(await list("invoices"))[0].id}`);
      questions.push(`admin payment ${closed[0].reference}`);
    }
    questions.push(...paths.map((path) => `${name} ${path}`));
  }
  return questions;
}

export async function ask(app: Installation, kept: Keepsakes, questions: string[]) {
  const replies: Record<string, unknown> = {};
  for (const question of questions) {
    const [name, ...words] = question.split(" ");
    const get = (sender, headers?) =>
      app.send(sender, `GET ${words[0]}`, undefined, headers).then(read);
    if (name === "metrics") replies[question] = await metricTypes(app);
    else if (name === "admin") replies[question] = JSON.parse((await app.admin(...words)).output);
    else if (name === "signed-in") replies[question] = await get({}, { cookie: kept.cookie });
    else replies[question] = await get(kept.organizations[name]);
  }
  return replies;
}

/** The type of each metric, by its name. */
async function metricTypes(app: Installation): Promise<Record<string, string>> {
  const text = await (await app.send({ token: DEMO_ENV.METRICS_TOKEN }, "GET /metrics")).text();
  return Object.fromEntries(
    [...text.matchAll(/^# TYPE (nyota_\w+) (\w+)/gm)].map(([, name, type]) => [name, type]),
  );
}
