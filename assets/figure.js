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

  function wrapped(text, font, width) {
    const ruler = document.createElement("canvas").getContext("2d");
    ruler.font = font;
    const lines = [];
    for (const word of text.split(/\s+/).filter(Boolean)) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  }

  function svgElement(tag, attributes, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  // Set above plotly's drawing, not in it, where it would collide with legends and labels.
  function heading(meta, { family, color }, width) {
    const texts = [];
    let y = 6;
    for (const [text, size, weight] of [[meta.title, 15, 700], [meta.caption, 11, 400], [meta.method, 11, 400]]) {
      for (const line of wrapped(text, `${weight} ${size}px ${family}`, width - 20)) {
        y += size + 4;
        const look = { "font-family": family, "font-size": size, "font-weight": weight, fill: color };
        texts.push(svgElement("text", { x: 10, y, ...look }, line.replace(/\p{Cc}/gu, "")));
      }
    }
    return { texts, height: y + 8 };
  }

  async function drawing(figure, size, titled) {
    const { meta, ...rest } = figure.layout;
    const light = new Map(Object.entries(meta.dark || {}).map(([pale, dark]) => [dark, pale]));
    const plain = lightened({ data: figure.data, layout: rest }, light);
    const { width } = size;
    const above = titled ? heading(meta, plain.layout.template.layout.font, width) : { texts: [], height: 0 };
    const narrow = width <= SIZES.column.width && meta.narrow;
    for (const [axis, changes] of Object.entries(narrow?.axes || {})) Object.assign(plain.layout[axis], changes);
    const height = size.height || (narrow || meta).height + above.height;
    const plot = await Plotly.toImage(plain, { format: "svg", width, height: height - above.height, imageDataOnly: true });
    const parts = new DOMParser().parseFromString(plot, "image/svg+xml").documentElement.childNodes;
    return svgElement(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, width: `${size.mm}mm`, height: `${((size.mm * height) / width).toFixed(2)}mm` },
      svgElement("rect", { width, height, fill: "#ffffff" }),
      ...above.texts,
      svgElement("g", { transform: `translate(0 ${above.height})` }, ...parts),
    );
  }

  async function rasterised(svg, mm) {
    const image = new Image();
    await new Promise((loaded, failed) => {
      Object.assign(image, { onload: loaded, onerror: () => failed(new Error("the drawing is not valid SVG")) });
      image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
    });
    const box = svg.viewBox.baseVal;
    const width = Math.round((mm / 25.4) * DPI);
    const canvas = Object.assign(document.createElement("canvas"), { width, height: Math.round((width * box.height) / box.width) });
    const pen = canvas.getContext("2d");
    pen.fillStyle = "#ffffff";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    return Uint8Array.from(atob(canvas.toDataURL("image/png").split(",")[1]), (letter) => letter.charCodeAt(0));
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
    const svg = await drawing(figure, SIZES[sizeName], titled);
    if (format === "png") return withResolution(await rasterised(svg, SIZES[sizeName].mm));
    return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  }

  window.trafoscopeFigure = { SIZES, picture };
})();
