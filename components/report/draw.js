// Turns each embedded figure into a picture, which scales and prints like any other.
addEventListener("DOMContentLoaded", async () => {
  for (const holder of document.querySelectorAll("script[data-figure]")) {
    const { size, alt, titled } = holder.dataset;
    const form = "png" in document.documentElement.dataset ? "png" : holder.dataset.form;
    const figure = JSON.parse(holder.textContent);
    try {
      const blob = await trafoscopeFigure.picture(figure, form, size, titled !== undefined);
      const bytes = Array.from(new Uint8Array(await blob.arrayBuffer()), (byte) => String.fromCharCode(byte));
      const image = Object.assign(new Image(), { alt, src: `data:${blob.type};base64,${btoa(bytes.join(""))}` });
      await new Promise((loaded) => { image.onload = image.onerror = loaded; });
      holder.replaceWith(image);
      if (titled !== undefined) {
        const sheet = document.createElement("style");
        sheet.textContent = `@page { margin: 0; size: ${image.naturalWidth + 1}px ${image.naturalHeight + 1}px; }`;
        document.head.append(sheet);
      }
    } catch (error) {
      holder.replaceWith(`This browser could not draw the figure: ${error.message}`);
    }
  }
  document.documentElement.dataset.drawn = "all";
});
