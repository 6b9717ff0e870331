// Saves the open run to a private folder now and then, and offers it again if Warren did not close properly.
// Each window has its own files there, under a lock that dies with its process.
#pragma once

#include <QDir>
#include <QElapsedTimer>
#include <QLockFile>

#include "desktop/workspace/workspace.h"

namespace warren {

class MessageBar;

class Autosave : public QObject {
public:
    Autosave(Session& session, Workspace& workspace, MessageBar& question);

    // Removes its files: after a proper close, there is nothing to recover.
    ~Autosave() override;

    static QDir folder();

    // Of the newest work that another window left behind, if there is any.
    void offerRecovery();

private:
    void tick();
    void save();
    void recover(const QFileInfo& left);

    Session& session_;
    Workspace& workspace_;
    MessageBar& question_;
    QString own_;  // a path without its suffix
    QLockFile lock_;
    QTimer timer_;
    QElapsedTimer sinceSave_;
    std::future<qint64> saving_;  // gives its milliseconds
    std::atomic<bool> closing_ = false;
    qint64 cost_ = 0;
    std::tuple<std::string, std::vector<Marker>> savedWork_;
    std::int32_t savedStep_ = 0;
    bool warned_ = false;
};

}  // namespace warren
