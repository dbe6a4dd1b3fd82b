export const STAFF_ROLES = {
  viewer: { label: "Viewer", hint: "Sees everything but staff and keys, and changes nothing." },
  support: {
    label: "Support",
    hint: "Also refunds, grants credit and trials, and holds customers.",
  },
  admin: { label: "Admin", hint: "Also changes prices, coupons, webhooks, staff and keys." },
};
