// Keeps the URL, the theme and the page in step. components/router.py calls these by name.
(function () {
  "use strict";

  const FOLLOWS = ["fleet", "as_of", "theme"];
  const root = document.documentElement;
  let shown = {};
  let focusAfterDraw = null;
  let toTop = false;

  function prefix() {
    const config = JSON.parse(document.getElementById("_dash-config").textContent);
    return config.requests_pathname_prefix.replace(/\/$/, "");
  }

  function open(target) {
    const href = target.pathname + target.search;
    if (href === location.pathname + location.search) return redraw();
    history.pushState({}, "", href);
    window.dispatchEvent(new CustomEvent("_dashprivate_pushstate"));
  }

  function redraw() {
    window.dash_clientside.set_props("refresh", { data: Date.now() });
  }

  function applyTheme() {
    const asked = new URLSearchParams(location.search).get("theme");
    const remembered = /(?:^|; )theme=(dark|light)/.exec(document.cookie);
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const theme = ["dark", "light"].includes(asked) ? asked : remembered ? remembered[1] : system;
    if (root.dataset.bsTheme !== theme) {
      // Controls fade between colours, and halfway from one theme to the other their text has
      // the colour of its ground. Reading a size applies the new colours while fading is off.
      root.classList.add("changing-theme");
      root.dataset.bsTheme = theme;
      void root.offsetWidth;
      root.classList.remove("changing-theme");
    }
    document.cookie = `theme=${theme}; path=/; max-age=31536000; SameSite=Lax`;
  }

  function switchTheme() {
    // Back must return to the theme that was showing, so this entry names it too.
    const target = new URL(location.href);
    target.searchParams.set("theme", root.dataset.bsTheme);
    history.replaceState({}, "", target);
    target.searchParams.set("theme", root.dataset.bsTheme === "dark" ? "light" : "dark");
    open(target);
  }

  function controlChanged(value) {
    const key = window.dash_clientside.callback_context.triggered_id.url;
    const target = new URL(location.href);
    const params = target.searchParams;
    if (key === "fleet") {
      for (const name of [...params.keys()]) {
        if (!FOLLOWS.includes(name) && name !== "tab") params.delete(name);
      }
    } else if (shown.fleet) {
      params.set("fleet", shown.fleet);
    }
    if (key === "fleet" || key === "transformer") {
      target.pathname = target.pathname.replace(/\/transformer\/.*$/, "/transformer");
    }
    if (key === "transformer" && value && target.pathname === `${prefix()}/`) {
      target.pathname = `${prefix()}/transformer`;
    }
    for (const name of [...params.keys()]) if (name.endsWith("page")) params.delete(name);
    if ([null, undefined, "", "∅", false].includes(value)) params.delete(key);
    else params.set(key, value === true ? "1" : value);
    open(target);
    return window.dash_clientside.no_update;
  }

  function pointClicked(click, figure) {
    const opens = figure.layout.meta && figure.layout.meta.opens;
    const unit = click && [click.points[0].customdata].flat()[0];
    if (opens && typeof unit === "string" && unit) {
      const target = new URL(location.href);
      if (target.pathname !== prefix() + opens) {
        target.pathname = prefix() + opens;
        for (const name of [...target.searchParams.keys()]) {
          if (!FOLLOWS.includes(name)) target.searchParams.delete(name);
        }
      }
      target.searchParams.set("transformer", unit);
      open(target);
    }
    return window.dash_clientside.no_update;
  }

  function showMessage(message) {
    document.querySelector(".message")?.remove();
    const box = document.createElement("div");
    box.className = `message ${message.kind}`;
    box.setAttribute("role", message.kind === "problem" ? "alert" : "status");
    const close = document.createElement("button");
    close.className = "btn-close";
    close.setAttribute("aria-label", "Close");
    close.addEventListener("click", () => box.remove());
    box.append(message.text, close);
    document.body.append(box);
    if (message.kind !== "problem") setTimeout(() => box.remove(), 6000);
  }

  // Drawing a page replaces its controls; a keyboard user must not lose their place.
  function focusable() {
    return [...document.querySelectorAll(".shell :is(a, input, select, button, [role=slider])")];
  }

  function rememberFocus() {
    const place = focusable().indexOf(document.activeElement);
    focusAfterDraw = place < 0 ? null : { place, tag: document.activeElement.tagName };
  }

  function pageDrawn(drawn) {
    const samePage = (shown.url || "").split("?")[0] === drawn.url.split("?")[0];
    const inMenu = focusAfterDraw && focusAfterDraw.place < document.querySelectorAll(".menu-link").length;
    shown = drawn;
    document.title = drawn.title;
    applyTheme();
    if (!samePage) window.scrollTo(0, 0);
    else if (toTop) document.querySelector(".unit-top")?.scrollIntoView({ block: "nearest" });
    toTop = false;
    requestAnimationFrame(() => {
      const again = focusAfterDraw && (samePage || inMenu) && focusable()[focusAfterDraw.place];
      if (again && again.tagName === focusAfterDraw.tag && document.activeElement === document.body) {
        again.focus({ preventScroll: true });
      }
      root.dataset.drawn = drawn.url;
    });
  }

  // Dash's links scroll to the top, which would throw a reader off a table that they sort.
  document.addEventListener("click", (event) => {
    if (event.target.closest(".theme-button")) return switchTheme();
    const modified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    // A unit's list of evidence is far below the plot that it changes.
    toTop = Boolean(event.target.closest(".unit-evidence"));
    const inPlace = event.target.closest("th a, .pager a, .tab-row a");
    if (inPlace && !modified) {
      event.preventDefault();
      event.stopPropagation();
      return open(new URL(inPlace.href));
    }
    const row = event.target.closest("tr");
    if (row && !event.target.closest("a, button, input, select, label") && !String(getSelection())) {
      row.querySelector(".row-link")?.click();
    }
  }, true);
  document.addEventListener("focusin", rememberFocus);

  // A date box reports on Enter or blur, but a date picked from its calendar is complete.
  document.addEventListener("change", ({ target }) => {
    if (target.matches(".toolbar [type=date]") && (!target.value || target.value >= "1900")) {
      target.blur();
      target.focus();
    }
  });

  async function reasonOf(answer) {
    const plain = (answer.headers.get("Content-Type") || "").startsWith("text/plain");
    return plain ? answer.clone().text() : "The server cannot do this just now. Try again in a moment.";
  }

  // Dash logs a failed callback to the console only.
  const fetchFromServer = window.fetch;
  window.fetch = async function (resource, options) {
    if (!String(resource).includes("_dash-update-component")) return fetchFromServer(resource, options);
    const problem = (text) => showMessage({ kind: "problem", text });
    try {
      const answer = await fetchFromServer(resource, options);
      if (answer.status === 401) location.reload();
      else if (answer.status === 403) problem("Your role does not allow this.");
      else if ([400, 413, 503].includes(answer.status)) problem(await reasonOf(answer));
      else if (!answer.ok) problem("The server could not do this. Try again in a moment.");
      return answer;
    } catch (error) {
      problem("The server is not answering. What you see may be out of date.");
      throw error;
    }
  };

  applyTheme();
  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.trafoscope = {
    controlChanged,
    pointClicked,
    showMessage,
    pageDrawn,
    goTo: (destination) => open(new URL(destination.href, location.href)),
    redraw: () => (redraw(), true),
  };
})();
