#include "module.hpp"

using namespace rack;

namespace {

// The modules read their knobs this often, and glide in between.
const int TURN_SAMPLES = 64;
// The longest SysEx, so that copying one in the engine needs no memory.
const size_t MESSAGE_BYTES = 256 << 10;

// A param whose name, unit and default come from the library, since they change with the effect.
struct LibraryQuantity : engine::ParamQuantity {
  Stomprack* handle() const { return static_cast<StomprackModule*>(module)->handle.get(); }
  Json tooltip() { return Json::parse(take(stomprack_tooltip(handle(), paramId, getValue()))); }

  std::string getLabel() override { return tooltip()["name"].text(); }
  std::string getDisplayValueString() override { return tooltip()["text"].text(); }
  std::string getDescription() override { return tooltip()["about"].text(); }
  float getDefaultValue() override { return tooltip()["default"].number(); }

  void setDisplayValueString(std::string text) override {
    float value = 0;
    if (stomprack_parse(handle(), paramId, text.c_str(), &value)) setImmediateValue(value);
  }
};

std::string deviceName(midi::Port* port) { return port && port->getDevice() ? port->getDevice()->getName() : ""; }

}  // namespace

std::vector<int> AnyChannelOutput::getChannels() {
  std::vector<int> channels = Output::getChannels();
  channels.insert(channels.begin(), -1);
  return channels;
}

StomprackModule::StomprackModule(const Json& model) : handle(build(model["slug"].text())) {
  config(model["params"].size(), model["inputs"].size(), model["outputs"].size());
  for (size_t id = 0; id < params.size(); id++) {
    const Json param = model["params"].at(id);
    ParamQuantity* quantity = configParam<LibraryQuantity>(id, param["min"].number(), param["max"].number(),
                                                           param["default"].number(), param["name"].text());
    quantity->snapEnabled = param["is_stepped"].flag();
    quantity->randomizeEnabled = param["is_random"].flag();
  }
  for (size_t id = 0; id < inputs.size(); id++) {
    const Json jack = model["inputs"].at(id);
    configInput(id, jack["name"].text())->description = jack["about"].text();
    summed |= uint32_t(jack["is_audio"].flag()) << id;
  }
  for (size_t id = 0; id < outputs.size(); id++) {
    const Json jack = model["outputs"].at(id);
    configOutput(id, jack["name"].text())->description = jack["about"].text();
  }
  if (model["reads_port"].flag()) midiInput.reset(new midi::InputQueue);
  if (model["writes_port"].flag()) midiOutput.reset(new AnyChannelOutput);
  if (midiInput || midiOutput) message.bytes.reserve(MESSAGE_BYTES);
}

void StomprackModule::process(const ProcessArgs& args) { play(args, stomprack_process); }

void StomprackModule::processBypass(const ProcessArgs& args) { play(args, stomprack_bypass); }

void StomprackModule::play(const ProcessArgs& args, decltype(stomprack_process)* call) {
  if (untilTurn-- == 0) turn();
  while (midiInput && midiInput->tryPop(&message, args.frame)) {
    stomprack_port_in(handle.get(), message.bytes.data(), message.bytes.size());
  }

  uint32_t patched = 0;
  for (size_t id = 0; id < inputs.size(); id++) {
    in[id] = (summed >> id & 1) ? inputs[id].getVoltageSum() : inputs[id].getVoltage();
    patched |= uint32_t(inputs[id].isConnected()) << id;
  }
  call(handle.get(), in, patched, out);
  for (size_t id = 0; id < outputs.size(); id++) outputs[id].setVoltage(out[id]);

  const uint8_t* bytes = nullptr;
  for (size_t length; midiOutput && (length = stomprack_port_out(handle.get(), &bytes));) {
    message.bytes.assign(bytes, bytes + length);
    message.setFrame(args.frame);
    midiOutput->sendMessage(message);
  }
}

void StomprackModule::readParams(float* values) {
  for (size_t id = 0; id < params.size(); id++) values[id] = params[id].getValue();
}

void StomprackModule::turn() {
  float values[STOMPRACK_MOST] = {};
  readParams(values);
  const uint32_t moved = stomprack_turn(handle.get(), values);
  for (size_t id = 0; id < params.size(); id++) {
    if (moved >> id & 1) params[id].setValue(values[id]);
  }
  untilTurn = TURN_SAMPLES - 1;
}

void StomprackModule::onSampleRateChange(const SampleRateChangeEvent& event) {
  stomprack_set_rate(handle.get(), event.sampleRate);
}

void StomprackModule::onReset(const ResetEvent& event) {
  // First, because the params' defaults depend on the effect.
  take(stomprack_load(handle.get(), nullptr, nullptr));
  Module::onReset(event);
  if (midiInput) midiInput->reset();
  if (midiOutput) {
    midiOutput->reset();
    midiOutput->setChannel(-1);
  }
  connect();
}

json_t* StomprackModule::dataToJson() {
  json_t* data = json_object();
  json_object_set(data, "module", Json::parse(take(stomprack_save(handle.get()))).get());
  if (midiInput) json_object_set_new(data, "midiInput", midiInput->toJson());
  if (midiOutput) json_object_set_new(data, "midiOutput", midiOutput->toJson());
  return data;
}

void StomprackModule::dataFromJson(json_t* data) {
  const Json saved = Json::share(data);
  float values[STOMPRACK_MOST] = {};
  readParams(values);
  const std::string state = saved["module"].dump();
  const std::string refusal = take(stomprack_load(handle.get(), state.empty() ? nullptr : state.c_str(), values));
  if (!refusal.empty()) WARN("Stomprack: %s", refusal.c_str());
  if (midiInput && saved["midiInput"].exists()) midiInput->fromJson(saved["midiInput"].get());
  if (midiOutput && saved["midiOutput"].exists()) midiOutput->fromJson(saved["midiOutput"].get());
  connect();
}

void StomprackModule::connect() {
  stomprack_connect(handle.get(), deviceName(midiInput.get()).c_str(), deviceName(midiOutput.get()).c_str());
}
