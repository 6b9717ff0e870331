#include "desktop/help_window.h"

#include <QAbstractTextDocumentLayout>
#include <QApplication>
#include <QFile>
#include <QGridLayout>

#include <QLineEdit>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>
#include <QTreeWidget>

#include "desktop/theme.h"

namespace warren {
namespace {

constexpr int widestPicture = 590;

QString markdownOf(const QString& page) {
    QFile file(":/docs/" + page);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

QString anchorOf(const QString& heading) {
    static const QRegularExpression dropped("[^a-z0-9 _-]");
    return heading.toLower().remove(dropped).replace(' ', '-');
}

void styleFragments(const QTextBlock& block, const QPalette& colours) {
    std::vector<std::tuple<int, int, QTextCharFormat>> changes;
    for (QTextBlock::iterator part = block.begin(); !part.atEnd(); ++part) {
        QTextCharFormat format = part.fragment().charFormat();
        if (format.fontFixedPitch() || block.blockFormat().hasProperty(QTextFormat::BlockCodeFence)) {
            format.clearProperty(QTextFormat::FontPointSize);
            format.setFontFamilies({codeFont().family()});
            format.setProperty(QTextFormat::FontPixelSize, block.blockFormat().headingLevel() > 0 ? 16 : 12);
            format.setFontFixedPitch(true);
        }
        if (format.isAnchor()) format.setForeground(colours.link());
        if (format.isImageFormat()) {
            const QString path = ":/docs/" + format.toImageFormat().name();
            const QImage image(path);
            const double scale = std::min(1.0, static_cast<double>(widestPicture) / image.width());
            const double ratio = qApp->devicePixelRatio();
            const_cast<QTextDocument*>(block.document())
                ->addResource(
                    QTextDocument::ImageResource, format.toImageFormat().name(),
                    image.scaled(image.size() * scale * ratio, Qt::KeepAspectRatio, Qt::SmoothTransformation));
            format.setProperty(QTextFormat::ImageWidth, image.width() * scale);
        }
        changes.emplace_back(part.fragment().position(), part.fragment().length(), format);
    }
    QTextCursor cursor(block);
    for (const auto& [position, length, format] : changes) {
        cursor.setPosition(position);
        cursor.setPosition(position + length, QTextCursor::KeepAnchor);
        cursor.setCharFormat(format);
    }
}

// Qt reads Markdown into a cramped page with heavy tables.
void restyle(QTextDocument& document, const QPalette& colours) {
    QTextCursor whole(&document);
    whole.beginEditBlock();
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        styleFragments(block, colours);
        QTextCursor cursor(block);
        QTextBlockFormat format = block.blockFormat();
        const bool isCode = format.hasProperty(QTextFormat::BlockCodeFence);
        if (!isCode && cursor.currentTable() == nullptr) {
            format.setTopMargin(9);
            format.setBottomMargin(9);
        }
        if (format.headingLevel() > 0) {
            format.setTopMargin(format.headingLevel() > 1 ? 18 : 0);
            format.setBottomMargin(8);
        }
        if (isCode) {
            format.setBackground(colours.alternateBase());
            format.setNonBreakableLines(false);
        }
        cursor.setBlockFormat(format);
        if (QTextTable* const table = cursor.currentTable(); table != nullptr && !table->format().borderCollapse()) {
            QTextTableFormat lines = table->format();
            lines.setBorderCollapse(true);
            lines.setBorder(1);
            lines.setBorderBrush(colours.mid());
            lines.setCellPadding(4);
            lines.setBottomMargin(8);
            table->setFormat(lines);
        }
    }
    whole.endEditBlock();
}

// The heading that has the word, or else its first mention as code in a sentence.
QTextCursor explanationOf(const QTextDocument& document, const QString& word) {
    const QRegularExpression whole("\\b" + QRegularExpression::escape(word) + "\\b");
    QTextCursor mention;
    for (QTextCursor found = document.find(whole, 0, QTextDocument::FindCaseSensitively); !found.isNull();
         found = document.find(whole, found, QTextDocument::FindCaseSensitively)) {
        if (!found.charFormat().fontFixedPitch() || found.blockFormat().hasProperty(QTextFormat::BlockCodeFence))
            continue;
        if (found.blockFormat().headingLevel() > 0) return found;
        if (mention.isNull()) mention = found;
    }
    return mention;
}

}  // namespace

HelpWindow::HelpWindow(QWidget* parent)
    : QDialog(parent), contents_(new QTreeWidget), text_(new QTextBrowser), sought_(new QLineEdit) {
    setObjectName("help");
    setWindowTitle(tr("Warren help"));
    resize(900, 640);
    contents_->setHeaderHidden(true);
    contents_->setAccessibleName(tr("Contents"));
    contents_->setFixedWidth(210);
    contents_->setIndentation(14);
    static const QRegularExpression heading("^(##?) (.*)$", QRegularExpression::MultilineOption),
        code("```[\\s\\S]*?```");
    for (const char* page :
         {"tutorial.md",  "phrasebook.md",    "language.md",     "contests.md",  "cookbook.md",    "dictionary.md",
          "data.md",      "update-orders.md", "window.md",       "comparing.md", "experiments.md", "python.md",
          "models.md",    "studies.md",       "command-line.md", "files.md",     "cluster.md",     "abstraction.md",
          "exactness.md", "limits.md",        "glossary.md"}) {
        QTreeWidgetItem* top = nullptr;
        for (const QRegularExpressionMatch& match : heading.globalMatch(markdownOf(page).remove(code))) {
            const QStringList title{match.captured(2).remove('`')};
            auto* item = top == nullptr ? top = new QTreeWidgetItem(contents_, title) : new QTreeWidgetItem(top, title);
            item->setData(0, Qt::UserRole, QUrl(page + ("#" + anchorOf(title[0]))));
        }
    }
    text_->setObjectName("helpText");
    text_->setOpenLinks(false);
    text_->document()->setDocumentMargin(14);
    text_->setFont([font = font()]() mutable {
        font.setPixelSize(13);
        return font;
    }());
    sought_->setPlaceholderText(tr("Find on this page"));
    sought_->setAccessibleName(sought_->placeholderText());
    sought_->setFixedWidth(210);
    auto* grid = new QGridLayout(this);
    grid->addWidget(sought_, 0, 0);
    grid->addWidget(contents_, 1, 0);
    grid->addWidget(text_, 0, 1, 2, 1);
    connect(contents_, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
        if (item != nullptr) follow(item->data(0, Qt::UserRole).toUrl());
    });
    connect(text_, &QTextBrowser::anchorClicked, this, &HelpWindow::follow);
    connect(sought_, &QLineEdit::returnPressed, this, &HelpWindow::findNext);
}

void HelpWindow::load(const QString& page) {
    page_ = page;
    text_->setMarkdown(markdownOf(page));
    restyle(*text_->document(), palette());
    for (int row = 0; row < contents_->topLevelItemCount(); ++row)
        if (QTreeWidgetItem* const top = contents_->topLevelItem(row);
            top->data(0, Qt::UserRole).toUrl().path() == page)
            top->setExpanded(true);
}

void HelpWindow::scrollTo(int position) {
    const QTextDocument& document = *text_->document();
    document.documentLayout()->documentSize();  // lays the whole page out
    text_->verticalScrollBar()->setValue(
        static_cast<int>(document.documentLayout()->blockBoundingRect(document.findBlock(position)).top()) - 14);
}

void HelpWindow::follow(const QUrl& link) {
    if (!link.path().isEmpty() && (!link.path().endsWith(".md") || markdownOf(link.path()).isEmpty())) return;
    if (!link.path().isEmpty() && link.path() != page_) load(link.path());
    for (QTextBlock block = text_->document()->begin(); block.isValid(); block = block.next())
        if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == link.fragment())
            scrollTo(block.position());
}

void HelpWindow::findNext() {
    if (text_->find(sought_->text())) return;
    text_->moveCursor(QTextCursor::Start);
    text_->find(sought_->text());
}

void HelpWindow::showPage(const QString& page, const QString& word) {
    show();
    raise();
    activateWindow();
    load(page);
    const QTextCursor found = word.isEmpty() ? QTextCursor() : explanationOf(*text_->document(), word);
    if (found.isNull()) return;
    text_->setTextCursor(found);
    QTextBlock heading = found.block();
    while (heading.blockFormat().headingLevel() == 0 && heading.previous().isValid()) heading = heading.previous();
    scrollTo(heading.position());
}

}  // namespace warren
