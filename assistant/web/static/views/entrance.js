// Getting in: by a link, by making the first account, or by password.
import { newPassword } from "./accounts.js";
import { get, post } from "../base/api.js";
import { h, panel, show, toast } from "../base/dom.js";
import { form, input } from "../base/forms.js";
import { languageChoice } from "./more.js";
import { t } from "../base/words.js";

function askOnPage(title, password, send) {
  show(document.getElementById("banner"), h("div", { class: "bar" }, h("h1", null, "Vétel")));
  return new Promise((resolve) => {
    const fields = [input(t("userName"), "name", { required: true, autocomplete: "username", autocapitalize: "off" }), password];
    show(document.getElementById("view"), h("div", { class: "narrow" },
      panel("", title, form(fields, title, (values) => send(values).then(resolve))), languageChoice(), h("p", { class: "quiet" }, t("caution"))));
  });
}

const signIn = (values) => post("/auth/sign-in", values).catch((error) => {
  error.message = { 401: t("wrongPassword"), 429: t("tooManyAttempts") }[error.status] ?? error.message;
  throw error;
});

// Resolves to the user. A token is taken out of the address, so that it is not bookmarked or shared by mistake.
export async function enter() {
  const [, kind, token] = location.hash.match(/^#(link|set-up)=(\w+)$/) ?? [];
  if (kind === "link") await post("/auth/link", { token }).catch((error) => toast(error.message));
  if (kind === "set-up") await askOnPage(t("setUp"), newPassword(), (values) => post("/auth/set-up", { token, ...values }));
  if (kind) history.replaceState(null, "", "/");
  try {
    return await get("/api/v1/me");
  } catch (error) {
    if (error.status !== 401) throw error;
    await askOnPage(t("signIn"), input(t("password"), "password", { type: "password", required: true, autocomplete: "current-password" }), signIn);
    return get("/api/v1/me");
  }
}
