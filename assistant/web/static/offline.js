// The service worker. It keeps only the app's own files, so that the app opens, and says that it is not live, when the
// server is away or a proxy answers for it with an error. It also shows what is pushed.
const ROOT = new URL(".", location).pathname;
const CACHE = "vetel-1";
const PATIENCE_MS = 4000;
const NAMED_FILES = /"((?:\.\.?|[^"\s]*\/static)\/[\w./-]+\.\w+)"/g;

// The first visit loads the app before this worker runs, so it follows the imports itself.
async function keep(cache, path, seen) {
  if (seen.has(path)) return;
  seen.add(path);
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  await cache.put(path, response.clone());
  const names = [...(await response.text()).matchAll(NAMED_FILES)].map(([, name]) => name);
  await Promise.all(names.map((name) => keep(cache, new URL(name, location.origin + path).pathname, seen)));
}

self.addEventListener("install", (event) => {
  self.skipWaiting();
  event.waitUntil(caches.open(CACHE).then((cache) => keep(cache, ROOT, new Set())));
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && (pathname === ROOT || pathname.startsWith(`${ROOT}static/`))) {
    event.respondWith(freshOrKept(event.request, pathname));
  }
});

async function freshOrKept(request, path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(path);
  const late = new Promise((resolve) => kept && setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fetch(request).catch(() => null), late]);
  if (response?.ok) await cache.put(path, response.clone());
  return response && response.status < 500 ? response : (kept ?? response ?? Response.error());
}

// Every push must show a notification, even one that cannot be read.
self.addEventListener("push", (event) => {
  let message = {};
  try {
    message = event.data.json();
  } catch {}
  const { title = "Vétel", body, tag = "vetel", url = "", at, type } = message ?? {};
  const options = { body, tag, data: url, icon: `${ROOT}static/icon.svg`, renotify: true, requireInteraction: type !== "test", vibrate: [400, 150, 400, 150, 400] };
  event.waitUntil(self.registration.showNotification(title, at ? { ...options, timestamp: at * 1000 } : options));
});

self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(show(new URL(event.notification.data, location.origin + ROOT).hash));
});

async function show(hash) {
  const page = (await self.clients.matchAll({ type: "window" })).find(({ url }) => new URL(url).pathname === ROOT);
  if (!page) return self.clients.openWindow(ROOT + hash);
  page.postMessage(hash);
  return page.focus();
}
