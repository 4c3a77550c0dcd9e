// A temperature, a pressure and a share of glycol are asked for only with a fluid that has them.

import { all, one } from "./dom.js";

export function followFluid(form) {
  const fluid = form.elements.fluid?.value ?? "";
  for (const field of all("[data-with-fluid] .field", form)) {
    field.hidden = !fluid || (field.dataset.field === "fraction" && !fluid.endsWith("glycol"));
    one("input", field).disabled = field.hidden;
  }
}
