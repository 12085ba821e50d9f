// Brings a folded section into view as it opens, so that a link to it lands on its content.
(function () {
  "use strict";

  const root = document.documentElement;
  let shown = null;

  new MutationObserver(() => {
    if (!root.dataset.drawn) return;
    const link = document.querySelector(".fold > h2 > .active");
    const open = link && location.pathname + link.textContent;
    if (open && open !== shown) link.closest(".fold").scrollIntoView();
    shown = open;
  }).observe(root, { attributeFilter: ["data-drawn"] });
})();
