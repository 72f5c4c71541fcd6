// This browser's push subscription.
import { get, post, request, withQuery } from "./api.js";
import { t } from "./words.js";

const PUSH = "/api/v1/push";

const pushManager = async () => (await navigator.serviceWorker?.getRegistration())?.pushManager;

export const canPush = async () => Boolean(await pushManager());

const subscription = async () => (await (await pushManager())?.getSubscription()) ?? null;

/** @param {string} text */
const bytesOf = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));

async function subscribe() {
  const [manager, old, key] = [await pushManager(), await subscription(), bytesOf((await get(PUSH)).public_key)];
  const oldKey = old?.options.applicationServerKey;
  if (oldKey && String(new Uint8Array(oldKey)) !== String(key)) await old.unsubscribe();
  const own = await manager?.subscribe({ userVisibleOnly: true, applicationServerKey: key }).catch(() => null);
  if (!own) throw new Error(t("pushUnreachable"));
  await post(PUSH, own.toJSON());
}

export async function turnPushOn() {
  if ((await Notification.requestPermission()) !== "granted") throw new Error(t("pushRefused"));
  await subscribe();
  localStorage.push = "on";
}

export async function turnPushOff() {
  const own = await subscription();
  localStorage.removeItem("push");
  if (!own) return;
  await request("DELETE", withQuery(PUSH, { endpoint: own.endpoint }));
  await own.unsubscribe();
}

// A browser may change its subscription at any time. On a shared phone, it passes to whoever has signed in.
export async function renewPush() {
  if (localStorage.push && (await canPush()) && Notification.permission === "granted") await subscribe();
}

/** @returns {Promise<{ endpoint: string, failure: string } | undefined>} As the server knows it */
export async function ownSubscription() {
  const own = await subscription();
  /** @type {{ subscriptions: { endpoint: string, failure: string }[] }} */
  const { subscriptions } = await get(PUSH);
  return subscriptions.find(({ endpoint }) => endpoint === own?.endpoint);
}

/** @param {string} endpoint */
export const sendTestPush = (endpoint) => post(withQuery(`${PUSH}/test`, { endpoint }));
