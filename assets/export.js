// The export control of every plot. All of it happens in the browser.
(function () {
  "use strict";

  const say = (text, kind = "done") => window.dash_clientside.trafoscope.showMessage({ text, kind });
  let size = "page";

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function save(blob, name) {
    const link = element("a", { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  function unmarked(label) {
    const bare = String(label).replace(/<br>/g, " ").replace(/<[^>]*>/g, "");
    return new DOMParser().parseFromString(bare, "text/html").body.textContent;
  }

  function axisTitle(plot, trace, letter) {
    const layout = plot._fullLayout;
    const axis = trace.scene
      ? layout[trace.scene][`${letter}axis`]
      : layout[(trace[`${letter}axis`] || "").replace(letter, `${letter}axis`)];
    // Panels that share a unit name it on one axis only.
    const alike = Object.keys(layout).filter((key) => key.startsWith(`${letter}axis`)).map((key) => layout[key]);
    const titles = [axis, ...alike].map((one) => one?.title?.text);
    const text = titles.find((title) => title && !title.startsWith("Click to enter"));
    if (text) return unmarked(text);
    return axis && axis.type === "date" ? "Date" : letter;
  }

  function traceRows(plot, trace) {
    const [x, y, z] = ["x", "y", "z"].map((letter) => axisTitle(plot, trace, letter));
    const series = unmarked(trace.name.replace(/^trace \d+$/, ""));
    if (trace.z && typeof trace.z[0] === "object" && trace.z[0] !== null) {
      return Array.from(trace.z).flatMap((line, row) => Array.from(line, (value, column) => ({
        Series: series, [x]: trace.x ? trace.x[column] : column, [y]: trace.y ? trace.y[row] : row, [z]: value,
      })));
    }
    return Array.from(trace.x || trace.y || [], (_, at) => {
      const unit = plot.layout.meta.opens && trace.customdata && [trace.customdata[at]].flat()[0];
      const row = { Series: series, ...(unit ? { Transformer: unit } : {}) };
      for (const [name, values] of [[x, trace.x], [y, trace.y], [z, trace.z]]) {
        if (values) row[name] = values[at];
      }
      return row;
    });
  }

  function tableOf(plot) {
    const given = plot.layout.meta.table;
    if (given) {
      return [given.map(([name]) => name), ...given[0][1].map((_, at) => given.map(([, values]) => values[at]))];
    }
    const rows = plot._fullData
      .filter((trace) => trace.visible === true && trace.hoverinfo !== "skip")
      .flatMap((trace) => traceRows(plot, trace));
    const names = [...new Set(rows.flatMap(Object.keys))];
    return [names, ...rows.map((row) => names.map((name) => row[name]))];
  }

  function cell(value) {
    if (value === null || value === undefined || Number.isNaN(value)) return "";
    if (typeof value !== "string") return String(value);
    // A spreadsheet must not run a name as a formula.
    const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
    return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }

  const picture = (plot, format) => window.trafoscopeFigure.picture(plot, format, size);
  const ACTIONS = {
    "PNG, 300 dpi": async (plot, name) => save(await picture(plot, "png"), `${name}.png`),
    SVG: async (plot, name) => save(await picture(plot, "svg"), `${name}.svg`),
    "Copy picture": async (plot) => {
      if (!navigator.clipboard) throw new Error("the browser allows copying only over HTTPS. Save a PNG instead");
      await navigator.clipboard.write([new ClipboardItem({ "image/png": picture(plot, "png") })]);
      say("The picture is on the clipboard.");
    },
    "Data as CSV": async (plot, name) => {
      const text = tableOf(plot).map((row) => row.map(cell).join(",")).join("\r\n");
      save(new Blob(["\ufeff", text, "\r\n"], { type: "text/csv" }), `${name}.csv`);
    },
  };

  function openDialog(chart) {
    const plot = chart.querySelector(".js-plotly-plot");
    if (!plot || !plot.layout) return;
    const sizes = Object.entries(window.trafoscopeFigure.SIZES).map(([value, { label }]) =>
      element("option", { value, selected: value === size }, label));
    const choice = element("select", { className: "form-select form-select-sm" }, ...sizes);
    choice.addEventListener("change", () => { size = choice.value; });
    const buttons = Object.entries(ACTIONS).map(([label, act]) => element("button", {
      className: "btn btn-sm btn-outline-secondary",
      onclick: () => {
        dialog.close();
        act(plot, plot.layout.meta.file).catch((error) => say(`The export failed: ${error.message}.`, "problem"));
      },
    }, label));
    const title = `Export: ${chart.querySelector("h2").textContent}`;
    const dialog = element("dialog", { className: "export-dialog", ariaLabel: title },
      element("div", { className: "panel" },
        element("div", { className: "chart-head" }, element("h2", {}, title),
          element("button", { className: "btn-close", ariaLabel: "Close", onclick: () => dialog.close() })),
        element("label", { className: "field" }, element("span", { className: "field-label" }, "Size"), choice),
        element("div", { className: "buttons" }, ...buttons),
        element("p", { className: "note" }, "Pictures are on white, with title, date of data and method.")));
    dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }

  document.addEventListener("click", (event) => {
    if (event.target.closest(".export-button")) openDialog(event.target.closest(".chart"));
  });
})();
