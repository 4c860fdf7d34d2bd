const form = /** @type {HTMLFormElement} */ (document.querySelector("form"));
const error = /** @type {HTMLElement} */ (document.querySelector("#error"));

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    const response = await fetch("/api/v1/session", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(Object.fromEntries(new FormData(form))),
    }).catch(() => {
      throw new Error(
        "The service cannot be reached. Check your connection, and that the service runs.",
      );
    });
    if (!response.ok) throw new Error((await response.json()).detail);
    location.replace("/" + location.hash);
  } catch (failure) {
    error.textContent = /** @type {Error} */ (failure).message;
    error.hidden = false;
  }
});
