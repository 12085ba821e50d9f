// Streams the files dropped on the Data page to the server (pages/data/importing.py). Dash's own
// upload would hold each in memory as base64, and drops a file that is too large without a word.
(function () {
  "use strict";

  function problem(text) {
    window.dash_clientside.trafoscope.showMessage({ kind: "problem", text });
  }

  function post(address, file, onProgress) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", address);
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.upload.onprogress = (event) => onProgress(event.loaded);
      request.onerror = () => reject(new Error(`${file.name} could not be read or sent. Is it a folder, or open elsewhere?`));
      request.onload = () => {
        const reasons = {
          400: request.responseText,
          401: "You are signed out. Reload the page and sign in.",
          403: "Your role does not allow this.",
          413: `${file.name} is larger than the server, or a proxy before it, accepts.`,
        };
        if (request.status === 200) resolve(request.responseText);
        else reject(new Error(reasons[request.status] || "The server could not take the file."));
      };
      request.send(file);
    });
  }

  async function send(zone, files) {
    const total = files.reduce((sum, file) => sum + file.size, 0);
    const bar = zone.querySelector("progress");
    if (!files.length || !bar.hidden) return;
    if (total > Number(zone.dataset.limit)) return problem(zone.dataset.tooLarge);
    let upload = "";
    let sent = 0;
    bar.hidden = false;
    try {
      for (const file of files) {
        const address = `${zone.dataset.post}?${new URLSearchParams({ name: file.name, upload })}`;
        const answer = await post(address, file, (bytes) => (bar.value = (sent + bytes) / (total || 1)));
        upload = JSON.parse(answer).upload;
        sent += file.size;
      }
      const target = new URL(zone.dataset.then, location.href);
      target.searchParams.set("upload", upload);
      window.dash_clientside.trafoscope.goTo({ href: target.href });
    } catch (error) {
      problem(error.message);
    } finally {
      bar.hidden = true;
    }
  }

  function take(event) {
    const zone = event.target.closest?.(".drop-zone");
    if (!zone) return;
    event.preventDefault();
    event.stopPropagation();
    zone.querySelector(".over")?.classList.remove("over");
    const files = [...(event.dataTransfer || event.target).files];
    if (!event.dataTransfer) event.target.value = "";
    send(zone, files);
  }

  // The zone is the file input's label, but Dash already opens the chooser on a click.
  document.addEventListener("click", (event) => {
    if (event.target.matches(".drop-zone :not(input)")) event.preventDefault();
  });
  document.addEventListener("change", take, true);
  document.addEventListener("drop", take, true);
})();
