/** "subscription.past_due" gives "Subscription past due". */
export const inWords = (name: string): string =>
  name.replace(/[._]/g, " ").replace(/^./, (first) => first.toUpperCase());
