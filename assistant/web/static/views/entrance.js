// Getting in: by a link, by making the first account, or by password.
import { newPassword } from "./accounts.js";
import { get, own, post } from "../base/api.js";
import { h, panel, show, toast } from "../base/dom.js";
import { form, input } from "../base/forms.js";
import { languageChoice } from "./more.js";
import { t } from "../base/words.js";

function askOnPage(title, password, send, note) {
  show(document.getElementById("banner"), h("div", { class: "bar" }, h("h1", null, "Vétel")));
  return new Promise((resolve) => {
    const fields = [input(t("userName"), "name", { required: true, autocomplete: "username", autocapitalize: "off" }), password];
    show(document.getElementById("view"), h("div", { class: "narrow" },
      panel("", title, note && h("p", { role: "status" }, note), form(fields, title, (values) => send(values).then(resolve))), languageChoice(), h("p", { class: "quiet" }, t("caution"))));
  });
}

async function setUp(token) {
  try {
    await post("/auth/set-up/check", { token });
  } catch (error) {
    if (error.status !== 401) throw error;
    return false;
  }
  const send = (values) => post("/auth/set-up", { token, ...values }).then(() => true, (error) => (error.status === 401 ? false : Promise.reject(error)));
  return askOnPage(t("setUp"), newPassword(), send);
}

// Resolves to the user. A token is taken out of the address, so that it is not bookmarked or shared by mistake.
export async function enter() {
  const [, kind, token] = location.hash.match(/^#(link|set-up)=(\w+)$/) ?? [];
  if (kind === "link") await post("/auth/link", { token }).catch((error) => toast(error.message));
  const isUsedUp = kind === "set-up" && !(await setUp(token));
  if (kind) history.replaceState(null, "", own("/"));
  try {
    return await get("/api/v1/me");
  } catch (error) {
    if (error.status !== 401) throw error;
    const password = input(t("password"), "password", { type: "password", required: true, autocomplete: "current-password" });
    await askOnPage(t("signIn"), password, (values) => post("/auth/sign-in", values), isUsedUp && t("usedSetUpLink"));
    return get("/api/v1/me");
  }
}
