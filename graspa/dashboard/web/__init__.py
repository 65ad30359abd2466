"""The server. It keeps nothing about a visitor, so any worker can answer any request.

`app` builds the Flask application, with the routes of `api` and `user_data_api`. `jobs` runs long
computations in other processes, and `gunicorn_config` says how gunicorn serves it all.
"""
