#include "desktop/panels/gallery.h"

#include <QKeyEvent>
#include <QPainter>
#include <QStyledItemDelegate>

#include "files/model_library.h"

namespace warren {
namespace {

constexpr int nameRole = Qt::UserRole, descriptionRole = Qt::AccessibleDescriptionRole;
constexpr int side = 64, gap = 8;

class Card : public QStyledItemDelegate {
public:
    explicit Card(QListWidget* list) : QStyledItemDelegate(list), list_(list) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QRect text = QFontMetrics(small(option.font))
                               .boundingRect(0, 0, list_->viewport()->width() - side - 3 * gap, 0, Qt::TextWordWrap,
                                             index.data(descriptionRole).toString());
        return {side, std::max(side, text.height() + option.fontMetrics.height() + 2) + 2 * gap - 4};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QPalette& colours = option.palette;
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
    for (const std::string& name : bundledModels()) {
        const auto model = openModel(name);
        auto* item = new QListWidgetItem(QIcon(QString(":/models/%1.png").arg(name.c_str())), model->title.c_str());
        item->setData(nameRole, name.c_str());
        item->setData(descriptionRole, model->description.c_str());
        insertItem(name == defaultModel ? 0 : count(), item);
    }
    connect(this, &QListWidget::itemClicked, this, &Gallery::openCurrent);
    connect(&workspace, &Workspace::changed, this, &Gallery::showOpenOne);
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
    if (currentItem() == nullptr) return;
    if (const QString name = currentItem()->data(nameRole).toString(); name != workspace_.source())
        workspace_.open(name);
    showOpenOne();
}

void Gallery::showOpenOne() {
    for (int row = 0; row < count(); ++row) {
        const bool isOpen = item(row)->data(nameRole) == workspace_.source();
        if (isOpen && !item(row)->isSelected()) scrollToItem(item(row), PositionAtCenter);
        item(row)->setSelected(isOpen);
    }
}

}  // namespace warren
