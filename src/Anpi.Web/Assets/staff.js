"use strict";
// Only the technicians' page has a script. The households' page works without one.
const clock = document.getElementById("clock");
clock.addEventListener("submit", () => { clock.elements.ms.value = Date.now(); });

function showLevel(meter, level, whenUnknown) {
  meter.value = level ?? -100;
  document.getElementById(`${meter.id}-text`).textContent = typeof level === "number" ? `${level} dB` : whenUnknown;
}

async function showLevels() {
  const meters = document.querySelectorAll("meter[id^=level]");
  try {
    const status = await (await fetch("/api/status")).json();
    const levels = { level: status.level_db };
    for (const station of status.stations ?? []) {
      levels[`level${station.number}`] = station.level_db;
    }
    meters.forEach(meter => showLevel(meter, levels[meter.id], "わかりません"));
  } catch {
    meters.forEach(meter => showLevel(meter, null, "箱につながりません"));
  }
  setTimeout(showLevels, 1000);
}
showLevels();
