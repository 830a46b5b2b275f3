#include "menu.hpp"

#include <osdialog.h>

using namespace rack;

namespace {

// An edit reaches the module a moment after its click, so the state for Redo is taken at Undo.
struct Edit : history::ModuleChange {
  Edit(int64_t id, const Json& before) {
    moduleId = id;
    oldModuleJ = json_incref(before.get());
    newModuleJ = nullptr;
  }

  void undo() override {
    if (engine::Module* module = APP->engine->getModule(moduleId)) {
      json_decref(newModuleJ);
      newModuleJ = APP->engine->moduleToJson(module);
    }
    ModuleChange::undo();
  }
};

void act(StomprackModule* module, const Json& action) {
  APP->history->push(new Edit(module->id, Json(APP->engine->moduleToJson(module))));
  const std::string message = take(stomprack_act(module->handle.get(), action.dump().c_str()));
  if (!message.empty()) osdialog_message(OSDIALOG_WARNING, OSDIALOG_OK, message.c_str());
}

void actOnFile(StomprackModule* module, const Json& action, const std::string& path) {
  json_object_set_new(action.get(), "path", json_string(path.c_str()));
  act(module, action);
}

void choose(StomprackModule* module, const Json& item) {
  if (!item["filters"].exists()) return act(module, item["action"]);
  static std::string folder;
  const std::string name = item["new_file"].text();
  osdialog_filters* filters = osdialog_filters_parse(item["filters"].text().c_str());
  DEFER({ osdialog_filters_free(filters); });
  char* path = osdialog_file(name.empty() ? OSDIALOG_OPEN : OSDIALOG_SAVE, folder.empty() ? nullptr : folder.c_str(),
                             name.empty() ? nullptr : name.c_str(), filters);
  if (!path) return;
  DEFER({ std::free(path); });
  folder = system::getDirectory(path);
  actOnFile(module, item["action"], path);
}

void appendItems(ui::Menu* menu, StomprackModule* module, const Json& items) {
  for (size_t index = 0; index < items.size(); index++) {
    const Json item = items.at(index);
    const std::string label = item["label"].text();
    const std::string note = item["is_checked"].flag() ? CHECKMARK_STRING : item["note"].text();
    if (item["action"].exists()) {
      menu->addChild(createMenuItem(label, note, [=] { choose(module, item); }));
    } else if (item["items"].size() > 0) {
      menu->addChild(createSubmenuItem(label, note, [=](ui::Menu* sub) { appendItems(sub, module, item["items"]); }));
    } else {
      menu->addChild(createMenuLabel(label));
    }
  }
}

void appendPort(ui::Menu* menu, const char* label, midi::Port* port) {
  if (port) menu->addChild(createSubmenuItem(label, "", [=](ui::Menu* sub) { app::appendMidiMenu(sub, port); }));
}

}  // namespace

void appendMenu(ui::Menu* menu, StomprackModule* module) {
  appendPort(menu, "MIDI input", module->midiInput.get());
  appendPort(menu, "MIDI output", module->midiOutput.get());
  appendItems(menu, module, Json::parse(take(stomprack_menu(module->handle.get()))));
}

void openFile(StomprackModule* module, const std::string& path) {
  actOnFile(module, Json::parse(R"({"do": "open"})"), path);
}
