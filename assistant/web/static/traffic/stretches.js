// The authorities by which a train claims a stretch of line, as `Train.under_way` on the server.
export const stretchesOf = (train) => (train?.authorities ?? []).filter(({ origin, to }) => origin !== to);
