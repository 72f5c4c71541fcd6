import { language, t } from "./words.js";

// The server may stand under a path of a larger site.
const ROOT = new URL("../..", import.meta.url).pathname.slice(0, -1);
export const own = (path) => `${ROOT}${path}`;

export const withQuery = (path, query) =>
  `${path}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value != null && value !== ""))}`;

export const linePath = (line, rest) => `/api/v1/lines/${line.id}/${rest}`;

export const exportAddress = (line, query) => withQuery(own(linePath(line, "export")), { language, ...query });

export const socketTo = (path) => new WebSocket(`${location.origin.replace("http", "ws")}${own(path)}`);

// The body is a file, or is sent as JSON.
export async function request(method, path, body) {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json", "Accept-Language": language };
  const response = await fetch(own(path), { method, headers, body: isFile ? body : body && JSON.stringify(body) }).catch(() => {
    throw new Error(t("noServer"));
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.message ?? t("noServer")), { status: response.status, field: problem.field, code: problem.code });
}

export const get = async (path, query = {}) => (await request("GET", withQuery(path, query))).json();

export const post = (path, body = {}) => request("POST", path, body);
