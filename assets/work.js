// Spares clicks in the forms of components/work, and prints the sampling list.
(function () {
  "use strict";

  const boxes = () => [...document.querySelectorAll(".work-pick input")];

  document.addEventListener("change", ({ target }) => {
    if (target.matches(".work-pick-all input")) {
      const wanted = target.checked;
      for (const box of boxes()) {
        window.dash_clientside.set_props(JSON.parse(box.id), { value: wanted });
      }
      showCount(wanted ? boxes().length : 0);
    } else if (target.matches(".work-pick input")) {
      showCount(boxes().filter((box) => box.checked).length);
    }
  }, true);

  document.addEventListener("click", ({ target }) => {
    if (!target.matches(".work-assign")) return;
    const box = target.closest("tr").querySelector(".work-pick input");
    if (!box.checked) box.click();
    requestAnimationFrame(() => {
      const owner = document.querySelector(".selection-bar input[list]");
      owner.focus();
      owner.select();
    });
  });

  function showCount(count) {
    const label = document.querySelector(".work-count");
    if (label) label.textContent = `${count} ticked`;
  }

  // As components, a large fleet's sites would be half of all that its page has to draw.
  document.addEventListener("focusin", ({ target: { list } }) => {
    if (!list?.dataset.offers) return;
    list.replaceChildren(...JSON.parse(list.dataset.offers).map((name) => new Option("", name)));
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches(".work-form input")) {
      target.closest(".work-form").querySelector("button").click();
    }
  });

  document.addEventListener("toggle", ({ target }) => {
    if (!target.matches(".work-fold[open]")) return;
    const first = target.querySelector("input");
    first?.focus();
    first?.select();
  }, true);

  if (document.querySelector(".sampling-sheet")) addEventListener("load", () => print());
})();
