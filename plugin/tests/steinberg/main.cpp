// Runs the tests of Steinberg's validator on the first plugin in a VST3 bundle.
// A test's remarks are shown only if it fails, or if STOMPRACK_VERBOSE is set.

#include <cstdlib>
#include <iostream>
#include <string>

#include "public.sdk/source/vst/hosting/hostclasses.h"
#include "public.sdk/source/vst/hosting/plugprovider.h"
#include "public.sdk/source/vst/testsuite/vsttestsuite.h"
#include "public.sdk/source/vst/utility/stringconvert.h"

using namespace Steinberg;
using namespace Steinberg::Vst;

// The SDK expects the program to define these.
void* moduleHandle;
namespace Steinberg {
DEF_CLASS_IID(ITestResult)
}

namespace {

struct Remarks : U::Implements<U::Directly<ITestResult>> {
  std::string text;

  void addErrorMessage(const tchar* message) override { add("  error: ", message); }
  void addMessage(const tchar* message) override { add("  ", message); }

  void add(const char* prefix, const tchar* message) { text += prefix + Vst::StringConvert::convert(message) + "\n"; }
};

struct Suite {
  ITestPlugProvider* plugin;
  int passed = 0;
  int failed = 0;

  template <class Test, class... Arguments>
  void run(Arguments... arguments) {
    const auto remarks = owned(new Remarks);
    const auto test = owned(new Test(plugin, arguments...));
    const bool has_run = test->setup() && test->run(remarks);
    const bool has_ended = test->teardown();
    const bool has_passed = has_run && has_ended;
    if (has_passed) {
      passed += 1;
    } else {
      failed += 1;
    }
    if (!has_passed || std::getenv("STOMPRACK_VERBOSE")) {
      std::cout << (has_passed ? "passed: " : "FAILED: ") << test->getName() << "\n";
      std::cout << remarks->text << std::flush;
    }
  }
};

void test_structure(Suite& suite) {
  suite.run<EditorClassesTest>();
  suite.run<ScanBussesTest>();
  suite.run<ScanParametersTest>();
  suite.run<MidiMappingTest>();
  suite.run<MidiLearnTest>();
  suite.run<UnitInfoTest>();
  suite.run<ProgramInfoTest>();
  suite.run<TerminateInitializeTest>();
  suite.run<UnitStructureTest>();
  suite.run<ValidStateTransitionTest>(kSample32);
  suite.run<BusConsistencyTest>();
  suite.run<BusActivationTest>();
  suite.run<CheckAudioBusArrangementTest>();
  suite.run<SideChainArrangementTest>();
  suite.run<SuspendResumeTest>(kSample32);
  suite.run<NoteExpressionTest>();
  suite.run<KeyswitchTest>();
  suite.run<ProcessContextRequirementsTest>();
}

void test_processing(Suite& suite) {
  suite.run<ProcessTest>(kSample32);
  suite.run<ProcessThreadTest>(kSample32);
  suite.run<SilenceFlagsTest>(kSample32);
  suite.run<SilenceProcessingTest>(kSample32);
  suite.run<FlushParamTest>(kSample32);
  suite.run<FlushParamTest2>(kSample32);
  suite.run<FlushParamTest3>(kSample32);
  suite.run<VariableBlockSizeTest>(kSample32);
  suite.run<ProcessFormatTest>(kSample32);
  suite.run<BypassPersistenceTest>(kSample32);
  for (const auto speakers : {SpeakerArr::kStereo, SpeakerArr::kMono}) {
    suite.run<SpeakerArrangementTest>(kSample32, speakers, speakers);
  }
  const int frames_between_points = 100;
  const int all_parameters = -1;
  for (const int parameters : {1, all_parameters}) {
    for (const bool is_sample_accurate : {false, true}) {
      suite.run<AutomationTest>(kSample32, frames_between_points, parameters, is_sample_accurate);
    }
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 2) {
    std::cerr << "usage: " << arguments[0] << " BUNDLE\n";
    return 2;
  }
  std::string error;
  const auto library = VST3::Hosting::Module::create(arguments[1], error);
  if (!library) {
    std::cerr << "cannot load " << arguments[1] << ": " << error << "\n";
    return 2;
  }

  const auto host = owned(new HostApplication);
  PluginContextFactory::instance().setPluginContext(host);
  TestingPluginContext::set(host);
  const auto factory = library->getFactory();
  factory.setHostContext(host);
  const auto provider = owned(new PlugProvider(factory, factory.classInfos().at(0), true));
  if (!provider->initialize()) {
    std::cerr << "cannot make the plugin in " << arguments[1] << "\n";
    return 2;
  }

  Suite suite{provider};
  test_structure(suite);
  test_processing(suite);
  std::cout << "Steinberg's tests: " << suite.passed << " passed, " << suite.failed << " failed\n";
  return suite.failed == 0 ? 0 : 1;
}
