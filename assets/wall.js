// The control-room wall. It polls for a version, rebuilds its slides only when that changes, and
// judges by itself whether it is still live. Users' text only ever goes into textContent.
(() => {
  "use strict";

  const { base, build } = document.documentElement.dataset;
  const params = new URLSearchParams(location.search);
  const DWELL_MS = 1000 * Math.min(Math.max(Number(params.get("dwell")) || 15, 0.01), 3600);
  const POLL_MS = Math.min(2000, DWELL_MS * 10);
  const STALE_MS = 8000;
  const GIVE_UP_MS = 45000;
  const DIGITS_ABREAST = 9; // With more in all, each count stands above its label.
  // Plots are drawn this small and then enlarged, which enlarges their lettering too.
  const PLOT_SIZE = { width: 520, height: 286 };

  let version = "";
  let slides = [];
  let position = 0;
  let heardAt = null;
  let cause = "";
  let plotly = null;
  let plots = new Map();
  let plotting = false;

  const byId = (id) => document.getElementById(id);

  function make(tag, className, ...children) {
    const node = document.createElement(tag);
    node.className = className;
    node.append(...children.filter((child) => child));
    return node;
  }

  function setText(id, text) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }

  const sign = (item) => make("span", "sign", item.sign);
  const state = (item) => make("span", "state", sign(item), item.label);
  const format = (options) => new Intl.DateTimeFormat("en-GB", options).format;
  const clock = format({ timeStyle: "medium" });
  const date = format({ weekday: "short", day: "numeric", month: "short" });
  const dayAndTime = format({ day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

  function fetchOrGiveUp(address) {
    return fetch(address, { cache: "no-store", signal: AbortSignal.timeout(GIVE_UP_MS) });
  }

  function get(route, more) {
    const query = new URLSearchParams({ ...Object.fromEntries(params), ...more });
    return fetchOrGiveUp(`${base}/${route}?${query}`);
  }

  // ---- Slides

  function grid(slide, tile) {
    const tiles = make("div", `tiles ${slide.type}`, ...slide.tiles.map(tile));
    tiles.style.setProperty("--rows", slide.rows);
    tiles.style.setProperty("--columns", slide.columns);
    return make("div", "overview", tiles, slide.note && make("p", "rest", slide.note));
  }

  const unitTile = (unit) => make("div", `tile ${unit.tone}`, make("h2", "", unit.name), state(unit));

  function siteTile(site) {
    const line = (unit) => make("p", `named ${unit.tone}`, make("b", "", unit.name), state(unit));
    const rest = make("p", "rest", site.rest);
    return make("div", `tile ${site.tone}`, make("h2", "", site.name), ...site.units.map(line), rest);
  }

  function unitSlide(unit) {
    const words = make(
      "div",
      "words",
      make("h2", "", unit.name),
      make("p", "about", state(unit), make("span", "", unit.about)),
      make("div", "reasons", ...unit.reasons.map((reason) => make("p", "", reason))),
      make("p", "action", unit.action),
      make("p", "rest", unit.dated),
    );
    return make("div", `unit ${unit.tone}`, words, plots.get(unit.name).figure);
  }

  function loadPlotly() {
    plotly ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = `${base}/files/plotly.js?${build}`;
      script.onload = () => resolve(window.Plotly);
      script.onerror = () => {
        script.remove();
        plotly = null;
        reject(new Error("plotly.js did not load"));
      };
      document.head.append(script);
    });
    return plotly;
  }

  // A plot becomes a picture once, so a rotation creates nothing that could pile up.
  async function picture(unit) {
    const answer = await get("plot", { unit });
    if (!answer.ok) throw new Error(answer.statusText);
    const chart = await answer.json();
    if (!chart) return [];
    const { toImage } = await loadPlotly();
    const data = chart.figure.data.map((trace) =>
      trace.type === "scattergl" ? { ...trace, type: "scatter" } : trace,
    );
    const image = make("img", "");
    image.alt = chart.title;
    image.src = await toImage({ ...chart.figure, data }, { format: "svg", ...PLOT_SIZE });
    return [make("figcaption", "", chart.title), image];
  }

  // One at a time, so that plots never crowd out the poll. A unit's last plot stays up until its
  // next one is ready; one that fails is tried again after the next poll.
  async function drawPlots() {
    if (plotting) return;
    plotting = true;
    for (const [unit, plot] of plots) {
      const { wanted } = plot;
      if (plot.shown === wanted) continue;
      try {
        plot.figure.replaceChildren(...(await picture(unit)));
        plot.shown = wanted;
      } catch {
        plot.figure.replaceChildren(make("p", "rest", "The plot has not arrived yet."));
      }
    }
    plotting = false;
  }

  function wantPlots(units) {
    const entry = (unit) => plots.get(unit.name) ?? { figure: make("figure", "") };
    plots = new Map(
      units.map((unit) => [unit.name, Object.assign(entry(unit), { wanted: unit.plot })]),
    );
  }

  const BUILDERS = {
    message: (slide) => make("p", "message", slide.text),
    units: (slide) => grid(slide, unitTile),
    sites: (slide) => grid(slide, siteTile),
    unit: unitSlide,
  };

  // Long reasons first get smaller lettering; then the lesser one goes.
  function fit(reasons) {
    const spills = () => reasons && reasons.scrollHeight > reasons.clientHeight + 1;
    if (spills()) reasons.classList.add("tight");
    while (spills() && reasons.children.length > 1) reasons.lastChild.remove();
  }

  function show() {
    if (!slides.length) return;
    position %= slides.length;
    if (byId("slide").firstChild !== slides[position].node) {
      byId("slide").replaceChildren(slides[position].node);
      fit(slides[position].node.querySelector(".reasons"));
    }
    setText("place", slides.length > 1 ? `${position + 1} / ${slides.length}` : "");
  }

  // ---- What stays on screen

  function count(item) {
    const tone = item.count ? item.tone : "is-none";
    return make("div", `count ${tone}`, make("b", "", item.count.toLocaleString("en")), state(item));
  }

  function alarmBar(alarms) {
    const line = (alarm) =>
      make(
        "p",
        `alarm ${alarm.tone}`,
        sign(alarm),
        make("time", "", dayAndTime(new Date(alarm.at))),
        make("b", "", alarm.name),
        make("span", "text", alarm.text),
      );
    const noun = alarms.count === 1 ? "alarm" : "alarms";
    const total = make(
      "div",
      `total ${alarms.tone}`,
      make("b", "", alarms.count.toLocaleString("en")),
      make("span", "", `unacknowledged ${noun}`),
    );
    const lines = alarms.count ? alarms.lines.map(line) : [make("p", "rest", alarms.others)];
    if (alarms.warning) lines.splice(0, 1, make("p", "warning", alarms.warning));
    return [total, make("div", "lines", ...lines)];
  }

  function draw(content) {
    setText("title", content.title);
    setText("mark", [content.mark, content.pending && "Still assessing: provisional"].filter(Boolean).join(" · "));
    byId("mark").hidden = !byId("mark").textContent;
    byId("counts").replaceChildren(...content.counts.map(count));
    const digits = content.counts.map((item) => item.count).join("").length;
    byId("counts").classList.toggle("crowded", digits > DIGITS_ABREAST);
    byId("alarms").replaceChildren(...alarmBar(content.alarms));
    wantPlots(content.slides.filter((slide) => slide.type === "unit"));
    const kept = new Map(slides.map((slide) => [slide.key, slide.node]));
    slides = content.slides.map((slide) => {
      const key = JSON.stringify(slide);
      return { key, node: kept.get(key) ?? BUILDERS[slide.type](slide) };
    });
    show();
  }

  // ---- Staying live

  async function refusal(answer) {
    if (answer.redirected || [401, 403].includes(answer.status)) {
      return "This screen is not signed in.";
    }
    const plain = answer.headers.get("Content-Type")?.startsWith("text/plain");
    return plain ? answer.text() : `The server answers with error ${answer.status}.`;
  }

  async function ask() {
    const answer = await get("state", { version });
    if (!answer.ok || answer.redirected) {
      cause = await refusal(answer);
      return;
    }
    const news = await answer.json();
    if (news.build !== build) {
      // A reload that fails would leave the browser's error page up for good, so try it first.
      cause = "Loading a new release.";
      const page = await fetchOrGiveUp(location.href);
      if (page.ok && !page.redirected) location.reload();
      return;
    }
    if (news.content) draw(news.content);
    version = news.version;
    heardAt = { wall: Date.now(), steady: performance.now() };
    cause = "";
    drawPlots();
  }

  async function poll() {
    try {
      await ask();
    } catch {
      cause = "The server is not answering.";
    }
    setTimeout(poll, POLL_MS);
    tick();
  }

  function tick() {
    const now = new Date();
    setText("clock", clock(now));
    setText("date", date(now));
    // The steady clock stops while a computer sleeps, and the wall clock can be set back.
    const silence = heardAt && Math.max(now - heardAt.wall, performance.now() - heardAt.steady);
    const live = heardAt !== null && silence < STALE_MS;
    document.body.classList.toggle("not-live", !live);
    if (live) return;
    const since = heardAt ? ` Last update ${dayAndTime(heardAt.wall)}.` : "";
    setText("banner-cause", (cause || (heardAt ? "The server is not answering." : "Connecting…")) + since);
  }

  setInterval(tick, 500);
  setInterval(() => {
    position += 1;
    show();
  }, DWELL_MS);
  poll();
})();
