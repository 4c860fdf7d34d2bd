const form = /** @type {HTMLFormElement} */ (document.querySelector("form"));
const error = /** @type {HTMLElement} */ (document.querySelector("#error"));
const singleSignOn = /** @type {HTMLElement} */ (document.querySelector("#sso"));
const query = new URLSearchParams(location.search);

/** The page that was asked for waits under this key while the browser is at the provider. */
const WANTED_PAGE = "page after sign-on";

/** @param {string} text */
function showError(text) {
  error.textContent = text;
  error.hidden = false;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const response = await fetch("/api/v1/session", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(Object.fromEntries(new FormData(form))),
  }).catch(() => null);
  if (response?.ok) location.replace("/" + location.hash);
  else
    showError(
      (await response?.json().catch(() => null))?.detail ??
        "The service cannot be reached. Check your connection, and that the service runs.",
    );
});

singleSignOn.addEventListener("click", () => sessionStorage.setItem(WANTED_PAGE, location.hash));

if (query.has("signed_on")) location.replace("/" + (sessionStorage.getItem(WANTED_PAGE) ?? ""));
if (query.has("error"))
  showError(
    query.get("error") === "no_role"
      ? "Your provider gives you no role in flexpool. Ask its administrator for one."
      : "Your provider has not logged you in.",
  );
fetch("/sso/enabled")
  .then((response) => response.json())
  .then(
    (enabled) => (singleSignOn.hidden = enabled !== true),
    () => {},
  );
