// Links that change a part of the page, and the Fleet page's "Show only these".
(function () {
  "use strict";

  const go = (href) => window.dash_clientside.trafoscope.goTo({ href });

  // An id holds a unit's name as the hexadecimal of its UTF-8.
  function unitOf(box) {
    return decodeURIComponent(JSON.parse(box.id)["work-pick"].replace(/../g, "%$&"));
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.in-place");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      event.stopPropagation();
      go(link.href);
    } else if (event.target.closest(".only-ticked")) {
      const target = new URL(location.href);
      const units = [...document.querySelectorAll(".work-pick :checked")].map(unitOf);
      target.searchParams.set("units", JSON.stringify(units));
      target.searchParams.delete("page");
      go(target.href);
    }
  }, true);
})();
