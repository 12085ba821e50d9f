// Makes plotly's first drawing of a chart quicker: those in view come first, and none has its
// points drawn more than once. Dash draws every chart with `Plotly.react`, which this wraps.
(function () {
  "use strict";

  const MANY_POINTS = 300;
  const OWN_MARGIN = 40; // Wider than this, the chart has made room for its labels itself.
  const PAUSE_MS = 100;
  const waiting = new Map();
  let timer;

  const onScreen = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && release(entry.target)));

  function release(card) {
    const draw = waiting.get(card);
    waiting.delete(card);
    onScreen.unobserve(card);
    draw?.();
  }

  // The others follow one by one, so that a click in between is answered.
  function releaseLater() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const card of waiting.keys()) {
        release(card);
        if (card.isConnected) return releaseLater();
      }
    }, PAUSE_MS);
  }

  function inView(card) {
    const box = card.getBoundingClientRect();
    return !card.closest("details:not([open])") && box.top < innerHeight && box.bottom > 0;
  }

  // A trace that is quick to draw and needs the same margins.
  function sketch(trace, layout) {
    const points = { scatter: trace.x, scatterternary: trace.a }[trace.type || "scatter"];
    if (points?.length > MANY_POINTS && trace.mode?.includes("markers")) {
      return { ...trace, marker: { ...trace.marker, maxdisplayed: 1 } };
    }
    const isGrid = ["heatmap", "contour"].includes(trace.type) && Array.isArray(trace.z);
    if (isGrid && trace.z.flat().length > MANY_POINTS && layout.xaxis?.range && layout.yaxis?.range) {
      const corner = { x: trace.x?.slice(0, 2), y: trace.y?.slice(0, 2), z: [[0, 0], [0, 0]] };
      return { ...trace, ...corner, contours: { ...trace.contours } };
    }
    return trace;
  }

  // Plotly draws everything, measures the labels, and draws it all again within the new margins.
  function marginsFirst(react, plot, figure) {
    if (figure.layout.margin?.l > OWN_MARGIN) return react(plot, figure);
    const data = figure.data.map((trace) => sketch(trace, figure.layout));
    if (data.some((trace, at) => trace !== figure.data[at])) react(plot, { ...figure, data });
    return react(plot, figure);
  }

  function wrap(react) {
    return function (plot, figure, ...rest) {
      const card = plot.closest?.(".chart");
      if (!card || plot.layout || rest.length) return react(plot, figure, ...rest);
      if (inView(card)) {
        const drawn = marginsFirst(react, plot, figure);
        releaseLater();
        return drawn;
      }
      return new Promise((resolve) => {
        waiting.set(card, () => resolve(plot.isConnected && marginsFirst(react, plot, figure)));
        onScreen.observe(card);
        releaseLater();
      });
    };
  }

  window.addEventListener("beforeprint", () => [...waiting.keys()].forEach(release));

  // Dash's polyfill swaps these for slow copies, and plotly calls them several times a point.
  const frame = document.documentElement.appendChild(document.createElement("iframe"));
  const native = frame.contentWindow;
  Object.assign(window, { parseFloat: native.parseFloat, parseInt: native.parseInt });
  String.prototype.trim = native.String.prototype.trim;
  frame.remove();

  // Dash loads plotly.js when the first chart appears.
  let library;
  Object.defineProperty(window, "Plotly", {
    configurable: true,
    get: () => library,
    set(loaded) {
      if (loaded && loaded !== library) loaded.react = wrap(loaded.react);
      library = loaded;
    },
  });
})();
