import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Page",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("turn", models.PositiveSmallIntegerField(null=True)),
                ("line_order", models.JSONField(default=list)),
                ("line_count", models.IntegerField(default=0)),
                ("confirmed_count", models.IntegerField(default=0)),
                ("doubt_count", models.IntegerField(default=0)),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=255)),
                ("size", models.PositiveBigIntegerField()),
                ("page_count", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "engine",
                    models.CharField(
                        choices=[("lines", "Whole lines (most accurate)"), ("letters", "Letter by letter")],
                        default="lines",
                        max_length=10,
                    ),
                ),
                (
                    "writing",
                    models.CharField(
                        choices=[("auto", "Detect it"), ("print", "Print"), ("hand", "Handwriting")],
                        default="auto",
                        max_length=10,
                    ),
                ),
                ("recognizer", models.CharField(blank=True, max_length=100)),
                ("language_model", models.BooleanField(default=True)),
                ("line_count", models.IntegerField(default=0)),
                ("confirmed_count", models.IntegerField(default=0)),
                (
                    "offer",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Download",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("format", models.CharField(max_length=10)),
                ("paragraphs", models.BooleanField(default=False)),
                ("marks", models.BooleanField(default=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("documents", models.ManyToManyField(related_name="downloads", to="documents.document")),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="download", to="jobs.job"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PageText",
            fields=[
                (
                    "page",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="text",
                        serialize=False,
                        to="documents.page",
                    ),
                ),
                ("lines", models.JSONField()),
                ("folded", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="Reading",
            fields=[
                (
                    "page",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="reading",
                        serialize=False,
                        to="documents.page",
                    ),
                ),
                ("tree", models.JSONField()),
                ("text", models.TextField()),
                ("confidence", models.FloatField()),
                ("dpi", models.FloatField()),
                ("read_at", models.DateTimeField(auto_now=True)),
            ],
        ),
        migrations.AddField(
            model_name="page",
            name="document",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="pages", to="documents.document"
            ),
        ),
        migrations.AddField(
            model_name="page",
            name="job",
            field=models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name="page", to="jobs.job"),
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0)),
                ("text", models.TextField(null=True)),
                ("quad", models.JSONField(null=True)),
                ("letters", models.JSONField(default=list)),
                ("confirmed", models.BooleanField(default=False)),
                ("deleted", models.BooleanField(default=False)),
                ("key", models.CharField(max_length=16)),
                ("origin", models.JSONField(null=True)),
                ("machine", models.JSONField()),
                ("format", models.PositiveSmallIntegerField(default=1)),
                (
                    "job",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "page",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="corrections", to="documents.page"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=0)),
                ("text", models.TextField(null=True)),
                ("quad", models.JSONField(null=True)),
                ("letters", models.JSONField(default=list)),
                ("confirmed", models.BooleanField(default=False)),
                ("deleted", models.BooleanField(default=False)),
                ("shown", models.TextField()),
                ("replacement", models.UUIDField(db_index=True, null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "correction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="revisions", to="documents.correction"
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(fields=["owner", "-created_at"], name="documents_d_owner_i_13f3b4_idx"),
        ),
        migrations.AddConstraint(
            model_name="page",
            constraint=models.UniqueConstraint(fields=("document", "number"), name="one_page_a_number"),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.UniqueConstraint(fields=("page", "key"), name="one_correction_a_line"),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(fields=("correction", "version"), name="one_revision_a_version"),
        ),
    ]
