import type { Settings } from "@/lib/platform/settings";

const STAKES: Record<Settings["mode"], string> = {
  sandbox:
    "This server runs on the sandbox, so no real money moves. `npm start` prints a demo token and its organization's id.",
  test: "This server uses the gateways' test accounts, so no real money moves.",
  live: "**This server is live: a request that you send from here moves real money.**",
};

/** Markdown. The viewer lists each heading in its sidebar. */
export const introduction = ({ appUrl, mode }: Settings): string => `\
Take payments by card, M-Pesa and Maya, and manage the subscriptions that they pay for. ${STAKES[mode]}

Generate a client from [openapi.json](${appUrl}/openapi.json).

## Authentication

Send a token or a key as \`Authorization: Bearer <secret>\`. Each route says which one it takes.

- **An API token** acts for a user. Create one at [/tokens](${appUrl}/tokens), and name one of that user's organizations in \`X-Organization-Id\`. A link to a download may name it in \`?org=\` instead.
- **A service key** acts for the seller, on the routes under \`/v1/operator\`. Create one at [/console/keys](${appUrl}/console/keys). Every write there goes in the audit log, with its optional \`reason\`.

## Trying it

On the page at \`/docs\`, fill in the token and the organization's id under **Authentication**, then choose **Test Request** on a route. The page forgets both when you leave it. It never sends your sign-in cookie, so it cannot call the routes that take nothing else.

A preview, an upgrade and a cancellation need a subscription. To get one, send the first example of \`POST /v1/billing/pay\`, open the \`checkoutUrl\` in the reply, and pay there.

## Conventions

- Under \`/v1\`, amounts are in shillings or pesos, and errors have the \`Error\` shape.
- Under \`/api/v1\`, amounts are in cents or centavos, replies have no envelope, and errors have the \`BareError\` shape.
- An error has a \`code\` for programs and a sentence for people. Each route lists its codes by status.
- Send a new \`Idempotency-Key\` with each request that moves money, and the same one when you repeat it.
- A number may be sent as a string, and a plan or cycle in any letter case.
`;
