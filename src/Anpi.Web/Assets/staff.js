"use strict";
// Only the technicians' page has a script. The households' page works without one.
const clock = document.getElementById("clock");
clock.addEventListener("submit", () => { clock.elements.ms.value = Date.now(); });

async function showLevel() {
  try {
    const { level_db: level } = await (await fetch("/api/status")).json();
    document.getElementById("level").value = level ?? -100;
    document.getElementById("level-text").textContent = typeof level === "number" ? `${level} dB` : "わかりません";
  } catch {
    document.getElementById("level-text").textContent = "箱につながりません";
  }
  setTimeout(showLevel, 1000);
}
showLevel();
