// The C++ baseline: QuickFIX passes each message to the other session, and applies no rules.
#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SocketAcceptor.h>

#include <vector>

class Relay : public FIX::NullApplication {
  std::vector<FIX::SessionID> sessions;

  void onCreate(const FIX::SessionID& session) override { sessions.push_back(session); }

  void fromApp(const FIX::Message& message, const FIX::SessionID& from) noexcept override {
    FIX::Message copy(message);
    FIX::Session::sendToTarget(copy, sessions[sessions[0] == from]);
  }
};

int main(int, char** arguments) {
  FIX::SessionSettings settings(arguments[1]);
  FIX::FileStoreFactory stores(settings);
  Relay relay;
  FIX::SocketAcceptor(relay, stores, settings).block();
}
