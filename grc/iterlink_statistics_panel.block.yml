id: iterlink_statistics_panel
label: Iterlink Statistics Panel
category: '[Iterlink]'
flags: [python]

parameters:
-   id: title
    help: The text above the fields.
    label: Title
    dtype: string
    default: 'Receiver'
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

inputs:
-   domain: message
    id: stats
    optional: true

templates:
    imports: from gnuradio.iterlink.qt import StatisticsPanel
    make: |-
        StatisticsPanel(${title})
        ${gui_hint() % ('self.%s.widget' % id)}

documentation: |-
    A Qt panel with the newest value of each statistic that reaches its port, and a bar
    for the source block under way.

file_format: 1
