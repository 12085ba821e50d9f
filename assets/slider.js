// Dash draws a slider's handle some time after the page, and without a name for screen readers.
new MutationObserver(() => {
  for (const handle of document.querySelectorAll(".field.slider [role=slider]:not([aria-label])")) {
    handle.setAttribute("aria-label", handle.closest(".field").getAttribute("aria-label"));
  }
}).observe(document.body, { childList: true, subtree: true });
