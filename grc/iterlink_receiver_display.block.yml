id: iterlink_receiver_display
label: Receiver Display
category: '[Iterlink]/Measurement'
flags: [python]

parameters:
-   id: sample_rate
    help: That of the input, in Hz from 1 to 1e10.
    label: Sample rate
    dtype: real
    default: '1e6'
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

inputs:
-   label: rx
    dtype: complex
-   domain: message
    id: display

templates:
    imports: from gnuradio.iterlink.qt import ReceiverDisplay
    make: |-
        ReceiverDisplay(${sample_rate})
        ${gui_hint() % ('self.%s.widget' % id)}

documentation: |-
    Shows a receiver at work: the spectrum, the equalised constellation, the channel's
    response, the SNR and the error rate over time, and the errors against iteration.

    Give it one antenna's samples, and the display port of any of our receivers. It never
    holds the flowgraph up, and leaves out what it cannot show in time.

file_format: 1
