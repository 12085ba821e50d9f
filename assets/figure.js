// A figure as it is published: on white, titled and sized. The export control, reports and
// `trafoscope plot` all draw with this.
(function () {
  "use strict";

  const DPI = 300;
  // `width` is the drawing's, in CSS pixels; it sets how large the lettering comes out on paper.
  const SIZES = {
    column: { label: "One column, 85 mm", mm: 85, width: 480 },
    page: { label: "Page width, 170 mm", mm: 170, width: 780 },
    slide: { label: "Slide, 16:9", mm: 338.67, width: 1040, height: 585 },
  };
  const DATA_KEYS = new Set(["x", "y", "z", "a", "b", "c", "text", "hovertext", "customdata", "name"]);

  function lightened(part, light) {
    if (Array.isArray(part)) return part.map((item) => lightened(item, light));
    if (ArrayBuffer.isView(part)) return part;
    if (part && typeof part === "object") {
      const entries = Object.entries(part).filter(([key]) => !key.startsWith("_"));
      return Object.fromEntries(entries.map(([key, item]) =>
        [key, DATA_KEYS.has(key) ? item : lightened(item, light)]));
    }
    if (typeof part !== "string") return part;
    const start = part.startsWith("rgba(") ? part.slice(0, part.lastIndexOf(",") + 1) : part;
    return (light.get(start) || start) + part.slice(start.length);
  }

  function wrapped(text, width, fontSize) {
    const most = Math.floor((width - 24) / (0.53 * fontSize));
    const lines = [];
    for (const word of text.split(" ").filter(Boolean)) {
      const last = lines.length - 1;
      if (last >= 0 && lines[last].length + word.length < most) lines[last] += ` ${word}`;
      else lines.push(word);
    }
    return lines;
  }

  function published(figure, sizeName, titled) {
    const { meta, ...rest } = figure.layout;
    const size = SIZES[sizeName];
    const light = new Map(Object.entries(meta.dark || {}).map(([pale, dark]) => [dark, pale]));
    const { data, layout } = lightened({ data: figure.data, layout: rest }, light);
    let heading = 0;
    if (titled) {
      const title = wrapped(meta.title, size.width, 16);
      const below = [meta.caption, meta.method].flatMap((text) => wrapped(text, size.width, 11));
      heading = 20 * title.length + 15 * below.length + 18;
      layout.title = {
        text: `<b>${title.join("<br>")}</b>`,
        subtitle: { text: below.join("<br>"), font: { size: 11 } },
        font: { size: 15 },
        xref: "container", x: 0, xanchor: "left",
        yref: "container", y: 1, yanchor: "top",
        pad: { l: 10, t: 10, b: 15 * below.length + 6 },
        automargin: true,
      };
    }
    const narrow = sizeName === "column" ? 40 : 0;
    return { data, layout, width: size.width, height: size.height || meta.height + heading + narrow };
  }

  function crc32(bytes) {
    let crc = ~0;
    for (const byte of bytes) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc >>> 0;
  }

  // A canvas states no resolution, and Word would then place the picture at 96 dpi.
  function withResolution(png) {
    const chunk = new Uint8Array(21);
    const fields = new DataView(chunk.buffer);
    fields.setUint32(0, 9);
    chunk.set(new TextEncoder().encode("pHYs"), 4);
    for (const at of [8, 12]) fields.setUint32(at, Math.round(DPI / 0.0254));
    chunk[16] = 1;
    fields.setUint32(17, crc32(chunk.subarray(4, 17)));
    const afterHeader = 33;
    return new Blob([png.subarray(0, afterHeader), chunk, png.subarray(afterHeader)], { type: "image/png" });
  }

  /** A promise of a Blob; `format` is "png" or "svg". */
  async function picture(figure, format, sizeName, titled = true) {
    const { data, layout, width, height } = published(figure, sizeName, titled);
    const { mm } = SIZES[sizeName];
    const scale = format === "png" ? (Math.round((mm / 25.4) * DPI) + 0.01) / width : 1;
    const image = await Plotly.toImage({ data, layout }, { format, width, height, scale, imageDataOnly: true });
    if (format === "png") return withResolution(Uint8Array.from(atob(image), (c) => c.charCodeAt(0)));
    const sized = image.replace(/<svg([^>]*?) width="\d+" height="\d+"/,
      `<svg$1 width="${mm}mm" height="${((mm * height) / width).toFixed(1)}mm"`);
    return new Blob([sized], { type: "image/svg+xml" });
  }

  window.trafoscopeFigure = { SIZES, picture };
})();
