#include "desktop/panels/gallery.h"

#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QStyledItemDelegate>
#include <QVBoxLayout>

#include "files/model_library.h"

namespace warren {
namespace {

constexpr int nameRole = Qt::UserRole, searchedRole = Qt::UserRole + 1, descriptionRole = Qt::AccessibleDescriptionRole;
constexpr int side = 64, gap = 8;

bool isHeading(const QModelIndex& index) { return index.data(nameRole).isNull(); }

class Card : public QStyledItemDelegate {
public:
    explicit Card(QListWidget* list) : QStyledItemDelegate(list), list_(list) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        if (isHeading(index)) return {side, option.fontMetrics.height() + gap};
        const QRect text = QFontMetrics(small(option.font))
                               .boundingRect(0, 0, list_->viewport()->width() - side - 3 * gap, 0, Qt::TextWordWrap,
                                             index.data(descriptionRole).toString());
        return {side, std::max(side, text.height() + option.fontMetrics.height() + 2) + 2 * gap - 4};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QPalette& colours = option.palette;
        if (isHeading(index)) {
            painter->fillRect(option.rect, colours.alternateBase());
            painter->setFont(small(option.font));
            painter->setPen(colours.color(QPalette::Active, QPalette::Text));
            painter->drawText(option.rect.adjusted(gap, 0, 0, 0), Qt::AlignVCenter, index.data().toString());
            return;
        }
        const bool chosen = option.state.testFlag(QStyle::State_Selected);
        if (chosen || option.state.testFlag(QStyle::State_MouseOver))
            painter->fillRect(option.rect, chosen ? colours.mid() : colours.alternateBase());
        if (chosen)
            painter->fillRect(QRect(option.rect.topLeft(), QSize(3, option.rect.height())), colours.highlight());
        const QRect inner = option.rect.adjusted(gap, gap - 2, -gap, 0);
        index.data(Qt::DecorationRole).value<QIcon>().paint(painter, QRect(inner.topLeft(), QSize(side, side)));
        const QRect text = inner.adjusted(side + gap, 0, 0, 0);
        QFont title = option.font;
        title.setWeight(QFont::DemiBold);
        painter->setFont(title);
        painter->setPen(colours.color(QPalette::Text));
        painter->drawText(text, QFontMetrics(title).elidedText(index.data().toString(), Qt::ElideRight, text.width()));
        painter->setFont(small(option.font));
        painter->setPen(colours.color(QPalette::PlaceholderText));
        painter->drawText(text.adjusted(0, option.fontMetrics.height() + 2, 0, 0), Qt::TextWordWrap,
                          index.data(descriptionRole).toString());
    }

private:
    static QFont small(QFont font) {
        font.setPixelSize(11);
        return font;
    }

    QListWidget* list_;
};

}  // namespace

Gallery::Gallery(Workspace& workspace) : workspace_(workspace) {
    setObjectName("gallery");
    setAccessibleName(tr("Bundled models"));
    setFrameShape(QFrame::NoFrame);
    setItemDelegate(new Card(this));
    setResizeMode(QListView::Adjust);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    viewport()->setAttribute(Qt::WA_Hover);
    for (const ModelCategory& category : modelCategories()) {
        (new QListWidgetItem(category.name.c_str(), this))->setFlags(Qt::NoItemFlags);
        for (const std::string& name : category.models) {
            const auto model = openModel(name);
            auto* item =
                new QListWidgetItem(QIcon(QString(":/models/%1.png").arg(name.c_str())), model->title.c_str(), this);
            item->setData(nameRole, name.c_str());
            item->setData(descriptionRole, model->description.c_str());
            // Its opening comment names its source.
            item->setData(searchedRole, QString::fromStdString(category.name + ' ' + name + ' ' + model->title + ' ' +
                                                               model->description + ' ' +
                                                               model->text.substr(0, model->text.find("\nmodel "))));
        }
    }
    connect(this, &QListWidget::itemClicked, this, &Gallery::openCurrent);
    connect(&workspace, &Workspace::changed, this, &Gallery::showOpenOne);
}

QWidget* Gallery::withSearch() {
    auto* box = new QLineEdit;
    box->setObjectName("modelSearch");
    box->setAccessibleName(tr("Search the models"));
    box->setPlaceholderText(tr("Search by name, subject or author"));
    box->setClearButtonEnabled(true);
    auto* none = new QLabel(tr("No bundled model has all of those words."));
    none->setForegroundRole(QPalette::PlaceholderText);
    none->setWordWrap(true);
    none->setMargin(gap);
    none->hide();
    auto* all = new QWidget;
    auto* column = new QVBoxLayout(all);
    column->setContentsMargins(0, 3, 0, 0);
    column->setSpacing(3);
    for (QWidget* part : std::initializer_list<QWidget*>{box, none, this}) column->addWidget(part);
    connect(box, &QLineEdit::textChanged, this,
            [this, none](const QString& words) { none->setVisible(filter(words) < 0); });
    connect(box, &QLineEdit::returnPressed, this, [this, box] {
        if (box->text().isEmpty()) return;
        setCurrentRow(filter(box->text()));
        openCurrent();
    });
    return all;
}

// Returns the row of the first model that is left, or -1.
int Gallery::filter(const QString& words) {
    int first = -1;
    bool anyBelow = false;  // of the category that this row is in
    for (int row = count() - 1; row >= 0; --row) {
        const QString text = item(row)->data(searchedRole).toString();
        const bool isModel = !text.isEmpty();
        const bool isShown =
            isModel ? std::ranges::all_of(words.split(' ', Qt::SkipEmptyParts),
                                          [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); })
                    : anyBelow;
        item(row)->setHidden(!isShown);
        anyBelow = isModel && (anyBelow || isShown);
        if (isModel && isShown) first = row;
    }
    return first;
}

void Gallery::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        openCurrent();
    else
        QListWidget::keyPressEvent(event);
}

// The height of a card follows its width, which a list does not expect.
void Gallery::resizeEvent(QResizeEvent* event) {
    QListWidget::resizeEvent(event);
    scheduleDelayedItemsLayout();
}

void Gallery::openCurrent() {
    if (currentItem() == nullptr || isHeading(currentIndex())) return;
    if (const QString name = currentItem()->data(nameRole).toString(); name != workspace_.source())
        workspace_.open(name);
    showOpenOne();
}

void Gallery::showOpenOne() {
    for (int row = 0; row < count(); ++row) {
        const bool isOpen = item(row)->flags() != Qt::NoItemFlags && item(row)->data(nameRole) == workspace_.source();
        if (isOpen && !item(row)->isSelected()) scrollToItem(item(row), PositionAtCenter);
        item(row)->setSelected(isOpen);
    }
}

}  // namespace warren
