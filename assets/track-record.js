// What tried settings would have done is drawn above their form, which can be long.
document.addEventListener("click", ({ target }) => {
  if (target.closest("#limits-try")) window.scrollTo({ top: 0, behavior: "instant" });
});
