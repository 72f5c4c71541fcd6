import { t } from "./words.js";

export const withQuery = (path, query) =>
  `${path}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value != null && value !== ""))}`;

export const linePath = (line, rest) => `/api/v1/lines/${line.id}/${rest}`;

export const socketTo = (path) => new WebSocket(`${location.origin.replace("http", "ws")}${path}`);

export async function request(method, path, body) {
  const options = { method, body: body && JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(path, options).catch(() => {
    throw new Error(t("noServer"));
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ error: response.statusText }));
  throw Object.assign(new Error(problem.error), { status: response.status, field: problem.field });
}

export const get = async (path, query = {}) => (await request("GET", withQuery(path, query))).json();

export const post = (path, body = {}) => request("POST", path, body);
