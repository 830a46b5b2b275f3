// Any of Stomprack's modules, as Rack's engine sees it. vMIDI words are only ever copied here,
// since Rack's compiler flags would let arithmetic change them.
#pragma once
#include "library.hpp"

// A port that leaves each message on its own channel, unless the user chooses one.
struct AnyChannelOutput : rack::midi::Output {
  AnyChannelOutput() { channel = -1; }
  std::vector<int> getChannels() override;
};

struct StomprackModule : rack::engine::Module {
  explicit StomprackModule(const Json& model);

  void process(const ProcessArgs& args) override;
  void processBypass(const ProcessArgs& args) override;
  void onSampleRateChange(const SampleRateChangeEvent& event) override;
  void onReset(const ResetEvent& event) override;
  json_t* dataToJson() override;
  void dataFromJson(json_t* data) override;

  // Tells the library which MIDI devices are chosen.
  void connect();

  const Handle handle;
  // Null unless the module has such a port.
  std::unique_ptr<rack::midi::InputQueue> midiInput;
  std::unique_ptr<AnyChannelOutput> midiOutput;

 private:
  void play(const ProcessArgs& args, decltype(stomprack_process)* call);
  void turn();
  void readParams(float* values);

  // A bit for each input whose polyphonic channels are summed.
  uint32_t summed = 0;
  // Samples until the params are next exchanged.
  int untilTurn = 0;
  float in[STOMPRACK_MOST] = {}, out[STOMPRACK_MOST] = {};
  rack::midi::Message message;
};
