import processorUrl from "./processor.js?worker&url";

const [play, drive, status] = ["button", "input", "output"].map((name) => document.querySelector(name));

play.addEventListener("click", async () => {
  play.disabled = true;
  const context = new AudioContext();
  await context.audioWorklet.addModule(processorUrl);
  const effect = new AudioWorkletNode(context, "overdrive", { parameterData: { drive: drive.valueAsNumber } });
  effect.port.onmessage = ({ data }) => {
    status.value = `The audio thread runs on ${data.target}.`;
  };
  drive.oninput = () => {
    effect.parameters.get("drive").value = drive.valueAsNumber;
  };

  const tone = new OscillatorNode(context, { frequency: 110 });
  tone
    .connect(effect)
    .connect(new GainNode(context, { gain: 0.1 }))
    .connect(context.destination);
  tone.onended = () => {
    play.disabled = false;
    context.close();
  };
  tone.start();
  tone.stop(context.currentTime + 5);
});
